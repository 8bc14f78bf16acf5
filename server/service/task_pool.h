#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace ldpm {

// Threads for work that would hold up a transport's own. Tasks must not throw; the destructor finishes them all.
class TaskPool {
 public:
  explicit TaskPool(unsigned threads);

  void post(std::function<void()> task);

 private:
  void work(const std::stop_token& stop);

  std::mutex mutex_;
  std::condition_variable_any wake_;
  std::deque<std::function<void()>> tasks_;
  std::vector<std::jthread> threads_;
};

}  // namespace ldpm
