#include "server/scheduler/job_updates.h"

#include <utility>
#include <vector>

namespace ldpm {

JobUpdates::Subscription JobUpdates::subscribe(std::uint64_t job, std::function<void()> listener) {
  const std::lock_guard lock(mutex_);
  const auto entry = listeners_.emplace(job, std::move(listener));
  return {this, [entry](JobUpdates* self) {
            const std::lock_guard lock(self->mutex_);
            self->listeners_.erase(entry);
          }};
}

void JobUpdates::announce_range(std::uint64_t first, std::uint64_t last) {
  // They are called unlocked, since a listener may end its subscription.
  std::vector<std::function<void()>> listeners;
  {
    const std::lock_guard lock(mutex_);
    const auto end = listeners_.upper_bound(last);
    for (auto entry = listeners_.lower_bound(first); entry != end; ++entry) listeners.push_back(entry->second);
  }
  for (const auto& listener : listeners) listener();
}

}  // namespace ldpm
