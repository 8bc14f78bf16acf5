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
// Users take turns at `shared_threads`, and no user gets all of them. A user with no task at work need not wait for
// one, while there are fewer than `most_threads` at work.
class TaskPool {
 public:
  TaskPool(unsigned shared_threads, unsigned most_threads);

  void post(std::int64_t user, std::function<void()> task, const void* tag = nullptr);
  // Drops the task that was posted with this tag. False if there is none that has yet to start.
  bool withdraw(std::int64_t user, const void* tag);

 private:
  struct Task {
    std::function<void()> run;
    const void* tag;
  };
  struct Lane {
    std::deque<Task> waiting;
    unsigned running = 0;
    std::uint64_t last_turn = 0;
  };

  Lane* next_lane();
  void work(const std::stop_token& stop);

  const unsigned shared_threads_;
  const unsigned most_threads_;
  std::mutex mutex_;
  std::condition_variable_any wake_;
  std::map<std::int64_t, Lane> lanes_;
  unsigned running_ = 0;
  std::uint64_t turns_ = 0;
  std::vector<std::jthread> threads_;
};

}  // namespace ldpm
