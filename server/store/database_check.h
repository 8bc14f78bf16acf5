#pragma once

#include <atomic>
#include <filesystem>
#include <future>
#include <mutex>
#include <utility>

#include "server/base/clock.h"

namespace ldpm {

// Reads the whole database from its file to find damage. Any thread may use it, and as often as it likes: a large
// database is read in the background, for a small share of the time.
class DatabaseCheck {
 public:
  explicit DatabaseCheck(std::filesystem::path file) : file_(std::move(file)) {}
  ~DatabaseCheck() { is_stopping_ = true; }

  // Starts a reading if one is due, waits a moment for it, and gives the latest verdict.
  bool finds_damage();

 private:
  // Returns when the next reading is due.
  Clock::time_point read();

  const std::filesystem::path file_;
  std::atomic<bool> is_damaged_ = false;
  std::atomic<bool> is_stopping_ = false;
  std::mutex mutex_;
  // Last, since its destructor waits for the reading.
  std::shared_future<Clock::time_point> reading_;
};

}  // namespace ldpm
