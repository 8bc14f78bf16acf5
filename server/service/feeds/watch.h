#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "common/job_folder.h"
#include "server/scheduler/job_updates.h"
#include "server/service/feeds/curve_reader.h"
#include "server/service/feeds/feed.h"
#include "server/service/session.h"

namespace ldpm {

// A job's state and curve. All it keeps is its place in the curve's file.
class Watch : public Feed<v1::JobEvent> {
 public:
  Watch(Session session, const v1::WatchJobRequest& request, const JobFolder& folder, JobUpdates& updates);

  FeedStep next(v1::JobEvent& event) override;
  void on_news(std::function<void()> wake) override;
  void repeat_state() override { repeats_job_ = true; }

 private:
  Session session_;
  std::uint64_t id_;
  JobUpdates& updates_;
  CurveReader curve_;
  JobUpdates::Subscription subscription_;
  std::string sent_job_;
  bool repeats_job_ = false;
  bool ended_ = false;
};

}  // namespace ldpm
