#pragma once

#include <condition_variable>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <mutex>
#include <thread>
#include <vector>

namespace ldpm {

// Threads for work that would hold up a transport's own. Tasks must not throw; the destructor finishes them all.
// Users take turns, and no user gets every thread.
class TaskPool {
 public:
  explicit TaskPool(unsigned threads);

  void post(std::int64_t user, std::function<void()> task);

 private:
  struct Lane {
    std::deque<std::function<void()>> waiting;
    unsigned running = 0;
    std::uint64_t last_turn = 0;
  };

  Lane* next_lane();
  void work(const std::stop_token& stop);

  const unsigned most_per_user_;
  std::mutex mutex_;
  std::condition_variable_any wake_;
  std::map<std::int64_t, Lane> lanes_;
  std::uint64_t turns_ = 0;
  std::vector<std::jthread> threads_;
};

}  // namespace ldpm
