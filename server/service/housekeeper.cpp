#include "server/service/housekeeper.h"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <ctime>

#include "server/log.h"

namespace ldpm {

Housekeeper::Housekeeper(const DataFolder& data, Store& store, std::optional<double> expire_days)
    : data_(data),
      store_(store),
      thread_([this, expire_days](const std::stop_token& stop) { sweep(stop, expire_days); }) {}

void Housekeeper::delete_jobs(std::span<const std::uint64_t> ids) {
  const std::lock_guard lock(mutex_);
  try {
    store_.delete_jobs(ids);
  } catch (const std::exception&) {
    data_.release_reserve();  // Deleting is how a full disk gets room again.
    store_.delete_jobs(ids);
  }
  store_.purge_folders([this](std::uint64_t id) { std::filesystem::remove_all(data_.job(id).root); });
}

void Housekeeper::sweep(const std::stop_token& stop, std::optional<double> expire_days) {
  constexpr unsigned kBatch = 200;
  const double keep_seconds = expire_days.value_or(0) * 86'400;
  const std::chrono::duration<double> interval(std::clamp(keep_seconds / 10, 0.2, 600.0));
  // Even without expiry it runs once, to finish a deletion that the last server began.
  do {
    std::vector<std::uint64_t> due;
    try {
      if (expire_days)
        due = store_.jobs_ended_before(std::time(nullptr) - static_cast<std::int64_t>(keep_seconds), kBatch);
      delete_jobs(due);
      for (const std::uint64_t id : due) log_info("job expired", {{"job", id}});
    } catch (const std::exception& error) {
      log_error("cannot delete old jobs", {{"error", error.what()}});
      due.clear();
    }
    if (expire_days && due.size() < kBatch) {
      std::mutex idle;
      std::unique_lock lock(idle);
      std::condition_variable_any().wait_for(lock, stop, interval, [] { return false; });
    }
  } while (expire_days && !stop.stop_requested());
}

}  // namespace ldpm
