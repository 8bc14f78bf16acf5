#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "common/job_folder.h"
#include "server/base/messages.h"
#include "server/scheduler/job_updates.h"
#include "server/service/feeds/curve_reader.h"
#include "server/service/feeds/feed.h"

namespace ldpm {

// A job's state and curve. All it keeps is its place in the curve's file.
class Watch : public Feed<v1::JobEvent> {
 public:
  Watch(const v1::WatchJobRequest& request, const JobFolder& folder, JobUpdates& updates,
        std::function<v1::Job()> current_job);

  FeedStep next(v1::JobEvent& event) override;
  void on_news(std::function<void()> wake) override;
  void repeat_state() override { repeats_job_ = true; }

 private:
  std::uint64_t id_;
  JobUpdates& updates_;
  std::function<v1::Job()> current_job_;
  CurveReader curve_;
  JobUpdates::Subscription subscription_;
  std::string sent_job_;
  bool repeats_job_ = false;
  bool ended_ = false;
};

}  // namespace ldpm
