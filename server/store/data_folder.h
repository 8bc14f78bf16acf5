#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "common/job_folder.h"
#include "server/store/disk_ledger.h"
#include "server/store/disk_room.h"
#include "server/store/folder_lock.h"

namespace ldpm {

// The folder given by --data. It is locked against other servers for as long as this object lives. One from a
// newer version is refused untouched.
class DataFolder {
 public:
  explicit DataFolder(const std::filesystem::path& root);

  // Makes the subfolders and drops half-received uploads.
  void prepare() const;

  DiskRoom& room() const { return room_; }
  DiskLedger& ledger() const { return ledger_; }

  std::filesystem::path database() const { return root_ / "ldpm.db"; }
  std::filesystem::path admin_token() const { return root_ / "admin.token"; }
  std::filesystem::path staging() const { return root_ / "staging"; }
  std::filesystem::path jobs() const { return root_ / "jobs"; }
  JobFolder job(std::uint64_t id) const { return {jobs() / std::to_string(id)}; }

 private:
  std::filesystem::path root_;
  FolderLock lock_;
  mutable DiskRoom room_;
  mutable DiskLedger ledger_;
};

}  // namespace ldpm
