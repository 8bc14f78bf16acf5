#include "server/data_folder.h"

#include <stdexcept>
#include <utility>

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
  std::optional<File> lock = try_lock(root / "server.lock");
  if (!lock) throw std::runtime_error("another server is using " + root.string() + "; stop it, or give another --data");
  return std::move(*lock);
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
}

}  // namespace ldpm
