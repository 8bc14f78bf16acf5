#pragma once

#include <cstdint>
#include <exception>
#include <filesystem>
#include <mutex>
#include <utility>

#include "server/base/clock.h"

namespace ldpm {

// Whether the disk has room for more work. Some is kept back in a file, and given up when the database needs it. Any
// thread may use it.
class DiskRoom {
 public:
  explicit DiskRoom(std::filesystem::path reserve) : reserve_(std::move(reserve)) {}

  // Whether the reserve is in place with a little room beside it. It takes the reserve back when it can.
  bool has_room();
  // Throws a ServiceError unless that would still hold with `bytes` more on the disk.
  void require_room(std::uint64_t bytes = 0);
  void release_reserve();
  // What may still be written before the disk counts as full.
  std::uint64_t spare_bytes() const;

  // Runs `write`. If that meets a full disk, it gives up the reserve and runs it again.
  template <class Write>
  auto with_reserve(const Write& write);

 private:
  bool can_allocate();

  const std::filesystem::path reserve_;
  std::mutex mutex_;
  bool was_full_ = false;
  bool could_allocate_ = false;
  Clock::time_point next_trial_;
};

// Whether a file or the database could not be written for lack of space or quota.
bool is_out_of_room(const std::exception& error);

// What a caller is told then.
inline constexpr const char* kDiskFullMessage =
    "the server's disk is full; delete jobs that have ended, or ask its admin to make room";

template <class Write>
auto DiskRoom::with_reserve(const Write& write) {
  try {
    return write();
  } catch (const std::exception& error) {
    if (!is_out_of_room(error) && has_room()) throw;
    release_reserve();
    return write();
  }
}

}  // namespace ldpm
