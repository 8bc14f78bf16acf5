#include "server/store/data_folder.h"

#include <stdexcept>

#include "server/store/schema.h"

namespace ldpm {
namespace {

fs::path make_private_folder(const fs::path& path) {
  std::error_code error;
  if (fs::create_directories(path, error)) fs::permissions(path, fs::perms::owner_all);
  if (error) throw std::system_error(error, "cannot make the data folder " + path.string());
  return fs::canonical(path);
}

FolderLock lock_folder(const fs::path& root) {
  if (fs::exists(root / "backup.db") || fs::exists(root / "unfinished.db")) {
    throw std::runtime_error(root.string() +
                             " is a backup or an unfinished copy; make a data folder with ldpm-server restore");
  }
  refuse_newer_database(root / "ldpm.db");
  return FolderLock(root);
}

}  // namespace

DataFolder::DataFolder(const fs::path& root)
    : root_(make_private_folder(root)), lock_(lock_folder(root_)), room_(root_ / "reserve") {}

void DataFolder::prepare() const {
  fs::create_directory(jobs());
  fs::create_directory(staging());
  // Only our own names, in case --data points at a folder that holds other things.
  for (const auto& entry : fs::directory_iterator(staging())) {
    std::error_code left_for_next_start;  // A killed server's check may still be writing there.
    if (entry.path().filename().string().starts_with("upload-")) fs::remove_all(entry.path(), left_for_next_start);
  }
  sync_folder(root_);
}

}  // namespace ldpm
