#include "server/service/task_pool.h"

#include <algorithm>
#include <utility>

namespace ldpm {

TaskPool::TaskPool(unsigned threads) : most_per_user_(std::max(1U, threads - 1)) {
  for (unsigned i = 0; i < threads; ++i) threads_.emplace_back([this](const std::stop_token& stop) { work(stop); });
}

void TaskPool::post(std::int64_t user, std::function<void()> task) {
  const std::lock_guard lock(mutex_);
  lanes_[user].waiting.push_back(std::move(task));
  wake_.notify_one();
}

TaskPool::Lane* TaskPool::next_lane() {
  Lane* next = nullptr;
  for (auto& [user, lane] : lanes_) {
    if (lane.waiting.empty() || lane.running >= most_per_user_) continue;
    if (next == nullptr || lane.last_turn < next->last_turn) next = &lane;
  }
  return next;
}

void TaskPool::work(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (wake_.wait(lock, stop, [this] { return next_lane() != nullptr; })) {
    Lane& lane = *next_lane();
    std::function<void()> task = std::move(lane.waiting.front());
    lane.waiting.pop_front();
    lane.last_turn = ++turns_;
    ++lane.running;
    lock.unlock();
    std::exchange(task, {})();
    lock.lock();
    --lane.running;
    wake_.notify_one();
  }
}

}  // namespace ldpm
