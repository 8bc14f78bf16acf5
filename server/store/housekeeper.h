#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <span>
#include <thread>

#include "server/store/data_folder.h"
#include "server/store/store.h"

namespace ldpm {

// Deletes jobs: when asked to, and on a thread of its own when they expire.
class Housekeeper {
 public:
  Housekeeper(const DataFolder& data, Store& store, std::optional<double> expire_days);

  // The jobs must have ended.
  void delete_jobs(std::span<const std::uint64_t> ids);

 private:
  void delete_on_full_disk(std::uint64_t id);
  void remove_folder(std::uint64_t id);
  void purge_folders();
  void sweep(const std::stop_token& stop, std::optional<double> expire_days);

  const DataFolder& data_;
  Store& store_;
  std::mutex mutex_;
  std::jthread thread_;
};

}  // namespace ldpm
