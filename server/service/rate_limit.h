#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <map>
#include <mutex>

namespace ldpm {

// Limits each user's calls to an average rate, with bursts of up to ten seconds' worth.
class RateLimit {
 public:
  explicit RateLimit(double calls_per_second) : seconds_per_call_(1 / calls_per_second) {}

  bool admit(std::int64_t user) {
    constexpr double kBurstSeconds = 10;
    const double now = std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
    const std::lock_guard lock(mutex_);
    double& paid_until = paid_until_[user];
    if (paid_until >= now + kBurstSeconds) return false;
    paid_until = std::max(paid_until, now) + seconds_per_call_;
    return true;
  }

 private:
  const double seconds_per_call_;
  std::mutex mutex_;
  std::map<std::int64_t, double> paid_until_;
};

}  // namespace ldpm
