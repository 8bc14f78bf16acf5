#include "server/data_folder.h"

#include <fcntl.h>

#include <stdexcept>
#include <utility>

#include "server/store/schema.h"

namespace ldpm {
namespace {

namespace fs = std::filesystem;

fs::path make_private_folder(const fs::path& path) {
  std::error_code error;
  if (fs::create_directories(path, error)) fs::permissions(path, fs::perms::owner_all);
  if (error) throw std::system_error(error, "cannot make the data folder " + path.string());
  return fs::canonical(path);
}

File lock_folder(const fs::path& root) {
  if (fs::exists(root / "backup.db") || fs::exists(root / "unfinished.db")) {
    throw std::runtime_error(root.string() +
                             " is a backup or an unfinished copy; make a data folder with ldpm-server restore");
  }
  refuse_newer_database(root / "ldpm.db");
  std::optional<File> lock = try_lock(root / "server.lock");
  if (!lock) throw std::runtime_error("another server is using " + root.string() + "; stop it, or give another --data");
  return std::move(*lock);
}

bool fill_reserve(const fs::path& path) {
  constexpr off_t kReserveBytes = 2 << 20;
  // A failed attempt would take the last free blocks for a moment, from under the running jobs.
  if (fs::space(path.parent_path()).available < kReserveBytes) return false;
  if (::posix_fallocate(File(path, O_WRONLY | O_CREAT).descriptor(), 0, kReserveBytes) == 0) return true;
  fs::remove(path);
  return false;
}

}  // namespace

DataFolder::DataFolder(const fs::path& root) : root_(make_private_folder(root)), lock_(lock_folder(root_)) {}

void DataFolder::prepare() const {
  fs::create_directory(jobs());
  fs::create_directory(staging());
  // Only our own names, in case --data points at a folder that holds other things.
  for (const auto& entry : fs::directory_iterator(staging())) {
    if (entry.path().filename().string().starts_with("upload-")) fs::remove_all(entry.path());
  }
  sync_folder(root_);
  fill_reserve(root_ / "reserve");
}

void DataFolder::release_reserve() const {
  std::error_code ignored;
  if (fs::remove(root_ / "reserve", ignored)) reserve_released_ = true;
}

bool DataFolder::restore_reserve() const {
  if (reserve_released_ && fill_reserve(root_ / "reserve")) reserve_released_ = false;
  return !reserve_released_;
}

}  // namespace ldpm
