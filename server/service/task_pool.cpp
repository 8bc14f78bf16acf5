#include "server/service/task_pool.h"

#include <algorithm>
#include <tuple>
#include <utility>

namespace ldpm {

TaskPool::TaskPool(unsigned shared_threads, unsigned most_threads)
    : shared_threads_(shared_threads), most_threads_(most_threads) {}

void TaskPool::post(std::int64_t user, std::function<void()> task, const void* tag) {
  const std::lock_guard lock(mutex_);
  // Threads start as they are needed. No more can be at work than the shared ones and one for each user.
  std::size_t tasks = running_ + 1;
  for (const auto& [id, lane] : lanes_) tasks += lane.waiting.size();
  Lane& lane = lanes_[user];
  if (threads_.size() < std::min<std::size_t>({tasks, shared_threads_ + lanes_.size() - 1, most_threads_}))
    threads_.emplace_back([this](const std::stop_token& stop) { work(stop); });
  lane.waiting.push_back({std::move(task), tag});
  wake_.notify_all();
}

bool TaskPool::withdraw(std::int64_t user, const void* tag) {
  std::function<void()> dropped;  // It is destroyed after the lock is released.
  const std::lock_guard lock(mutex_);
  std::deque<Task>& waiting = lanes_[user].waiting;
  const auto task = std::ranges::find(waiting, tag, &Task::tag);
  if (task == waiting.end()) return false;
  dropped = std::move(task->run);
  waiting.erase(task);
  return true;
}

TaskPool::Lane* TaskPool::next_lane() {
  Lane* next = nullptr;
  for (auto& [user, lane] : lanes_) {
    const bool may_share = running_ < shared_threads_ && lane.running + 1 < shared_threads_;
    if (lane.waiting.empty() || (lane.running > 0 && !may_share)) continue;
    if (next == nullptr || std::tie(lane.running, lane.last_turn) < std::tie(next->running, next->last_turn))
      next = &lane;
  }
  return next;
}

void TaskPool::work(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (wake_.wait(lock, stop, [this] { return next_lane() != nullptr; })) {
    Lane& lane = *next_lane();
    std::function<void()> task = std::move(lane.waiting.front().run);
    lane.waiting.pop_front();
    lane.last_turn = ++turns_;
    ++lane.running;
    ++running_;
    lock.unlock();
    std::exchange(task, {})();
    lock.lock();
    --lane.running;
    --running_;
    wake_.notify_all();
  }
}

}  // namespace ldpm
