#pragma once

#include <condition_variable>
#include <cstdint>
#include <exception>
#include <memory>
#include <mutex>
#include <thread>

#include "server/scheduler/scheduler.h"
#include "server/service/task_pool.h"

namespace ldpm {

// Takes each fit a step further whenever its runs have ended. A step that meets a passing fault is tried again, and
// any other fault fails the fit.
class FitDriver {
 public:
  // Takes over the fits that the last server left.
  FitDriver(const DataFolder& data, Store& store, Scheduler& scheduler, const ServerOptions& options);

  // A fit is new, or was changed.
  void notice(std::uint64_t id);

  // Under this number a fit's changes are announced beside those of jobs.
  static std::uint64_t topic_of(std::uint64_t id) { return (std::uint64_t{1} << 63) + id; }

 private:
  struct Followed;

  void loop(const std::stop_token& stop);
  void follow(const std::shared_ptr<Followed>& fit);
  void step(const v1::Fit& head, const User& owner, Followed& fit);
  void meet_fault(const std::exception& error, Followed& fit);

  const DataFolder& data_;
  Store& store_;
  Scheduler& scheduler_;
  const ServerOptions& options_;
  std::mutex mutex_;
  std::condition_variable_any wake_;
  bool has_news_ = false;
  TaskPool steps_;
  std::jthread thread_;
};

}  // namespace ldpm
