#pragma once

#include <filesystem>
#include <optional>

#include "common/files.h"

namespace ldpm {

// A server's hold on its data folder. The lock file also names the server's host, since the processes that share a
// database in WAL mode must share memory too.
class FolderLock {
 public:
  // Throws if another server has the folder.
  explicit FolderLock(const std::filesystem::path& root);
  ~FolderLock();

 private:
  File file_;
};

// Throws if a server on another host may have the folder's database open. While what it returns lives, that host's
// server cannot start again.
std::optional<File> exclude_other_hosts(const std::filesystem::path& root);

}  // namespace ldpm
