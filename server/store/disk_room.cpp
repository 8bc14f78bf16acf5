#include "server/store/disk_room.h"

#include <SQLiteCpp/Exception.h>
#include <fcntl.h>
#include <sqlite3.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <algorithm>
#include <limits>
#include <system_error>

#include "common/files.h"
#include "server/base/log.h"
#include "server/base/service_error.h"

namespace ldpm {
namespace {

constexpr std::uint64_t kReserveBytes = 2 << 20;
// With less than these beside the reserve, not even a small job could finish.
constexpr std::uint64_t kLeastFreeBytes = 1 << 20;
constexpr std::uint64_t kLeastFreeFiles = 32;
constexpr std::chrono::seconds kTrialInterval(1);

// Some file systems keep no count of their blocks or files, and give 0 for the total.
std::uint64_t free_bytes_in(const fs::path& folder) {
  struct statvfs disk {};
  if (::statvfs(folder.c_str(), &disk) != 0 || disk.f_blocks == 0) return std::numeric_limits<std::uint64_t>::max();
  if (disk.f_files > 0 && disk.f_favail < kLeastFreeFiles) return 0;
  return std::uint64_t{disk.f_bavail} * disk.f_frsize;
}

std::uint64_t bytes_held_by(const fs::path& reserve) {
  std::error_code missing;
  const std::uint64_t bytes = fs::file_size(reserve, missing);
  return missing ? 0 : std::min(bytes, kReserveBytes);
}

bool is_out_of_room(int error_number) { return error_number == ENOSPC || error_number == EDQUOT; }

// Fills the reserve, and proves that there is room beside it by taking that too for a moment.
bool fill(const fs::path& reserve) {
  const auto held = static_cast<off_t>(bytes_held_by(reserve));
  try {
    const File file(reserve, O_RDWR | O_CREAT);
    const int error =
        ::posix_fallocate(file.descriptor(), held, static_cast<off_t>(kReserveBytes + kLeastFreeBytes) - held);
    const bool has_room = !is_out_of_room(error);
    return ::ftruncate(file.descriptor(), has_room ? static_cast<off_t>(kReserveBytes) : held) == 0 && has_room;
  } catch (const std::system_error& error) {
    return !is_out_of_room(error.code().value());
  }
}

}  // namespace

bool DiskRoom::has_room() {
  const std::lock_guard lock(mutex_);
  // The count goes first, since a trial that fails takes the last free blocks from under the running jobs.
  const std::uint64_t needed = kLeastFreeBytes + kReserveBytes - bytes_held_by(reserve_);
  const bool is_full = free_bytes_in(reserve_.parent_path()) < needed || !can_allocate();
  if (is_full && !was_full_) log_warning("the disk is full; no job is taken or started until there is room");
  if (was_full_ && !is_full) log_info("the disk has room again");
  was_full_ = is_full;
  return !is_full;
}

// A quota does not show in the count of free blocks; only a trial finds it.
bool DiskRoom::can_allocate() {
  if (Clock::now() >= next_trial_) {
    could_allocate_ = fill(reserve_);
    next_trial_ = Clock::now() + kTrialInterval;
  }
  return could_allocate_;
}

void DiskRoom::require_room(std::uint64_t bytes) {
  if (!has_room()) throw ServiceError(kDiskFull, kDiskFullMessage);
  const std::lock_guard lock(mutex_);
  if (free_bytes_in(reserve_.parent_path()) >= bytes + kLeastFreeBytes) return;
  throw ServiceError(kDiskFull,
                     "the server's disk is too full for the job's files; delete jobs that have ended, or ask its admin "
                     "to make room");
}

void DiskRoom::release_reserve() {
  const std::lock_guard lock(mutex_);
  std::error_code ignored;
  fs::remove(reserve_, ignored);
  next_trial_ = {};
}

std::uint64_t DiskRoom::spare_bytes() const {
  const std::uint64_t free_bytes = free_bytes_in(reserve_.parent_path());
  return free_bytes - std::min(free_bytes, kLeastFreeBytes);
}

bool is_out_of_room(const std::exception& error) {
  if (const auto* database = dynamic_cast<const SQLite::Exception*>(&error)) {
    return database->getErrorCode() == SQLITE_FULL;
  }
  const auto* system = dynamic_cast<const std::system_error*>(&error);
  return system != nullptr && is_out_of_room(system->code().value());
}

}  // namespace ldpm
