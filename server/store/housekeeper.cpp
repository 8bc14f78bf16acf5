#include "server/store/housekeeper.h"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <ctime>

#include "server/base/log.h"

namespace ldpm {

Housekeeper::Housekeeper(const DataFolder& data, Store& store, std::optional<double> expire_days)
    : data_(data),
      store_(store),
      thread_([this, expire_days](const std::stop_token& stop) { sweep(stop, expire_days); }) {}

void Housekeeper::delete_jobs(std::span<const std::uint64_t> ids) {
  const std::lock_guard lock(mutex_);
  try {
    store_.delete_jobs(ids);
  } catch (const std::exception& error) {
    if (!is_out_of_room(error) && data_.room().has_room()) throw;
    for (const std::uint64_t id : ids) delete_on_full_disk(id);
  }
  purge_folders();
}

// One at a time, so that each job's files make room for deleting the next.
void Housekeeper::delete_on_full_disk(std::uint64_t id) {
  data_.room().release_reserve();
  try {
    store_.delete_jobs({&id, 1});
  } catch (const std::exception&) {
    // As a last resort the files go before their record.
    remove_folder(id);
    store_.delete_jobs({&id, 1});
  }
  purge_folders();
}

void Housekeeper::remove_folder(std::uint64_t id) {
  std::filesystem::remove_all(data_.job(id).root);
  data_.ledger().forget(id);
}

void Housekeeper::purge_folders() {
  try {
    store_.purge_folders([this](std::uint64_t id) { remove_folder(id); });
  } catch (const std::exception& error) {
    if (!is_out_of_room(error)) throw;  // Otherwise the folders are gone, and the next purge will note that.
  }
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
