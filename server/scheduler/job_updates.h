#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>

namespace ldpm {

// Tells listeners that a job may have changed. It carries no data, so nothing piles up behind a slow listener.
class JobUpdates {
 public:
  // Dropping it ends the calls, though one that is under way on another thread may still arrive.
  using Subscription = std::shared_ptr<void>;

  [[nodiscard]] Subscription subscribe(std::uint64_t job, std::function<void()> listener);
  void announce(std::uint64_t job) { announce_range(job, job); }
  void announce_all() { announce_range(0, UINT64_MAX); }

 private:
  void announce_range(std::uint64_t first, std::uint64_t last);

  std::mutex mutex_;
  std::multimap<std::uint64_t, std::function<void()>> listeners_;
};

}  // namespace ldpm
