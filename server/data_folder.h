#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <string>

#include "common/files.h"
#include "common/job_folder.h"

namespace ldpm {

// The folder given by --data. It is locked against other servers for as long as this object lives. One from a
// newer version is refused untouched.
class DataFolder {
 public:
  explicit DataFolder(const std::filesystem::path& root);

  // Makes the subfolders and drops half-received uploads.
  void prepare() const;

  // A little room is kept in a file, and given up when the disk is full, so that the database can still record that.
  void release_reserve() const;
  // Takes the room back. False while it was given up and the disk is still full.
  bool restore_reserve() const;

  std::filesystem::path database() const { return root_ / "ldpm.db"; }
  std::filesystem::path admin_token() const { return root_ / "admin.token"; }
  std::filesystem::path staging() const { return root_ / "staging"; }
  std::filesystem::path jobs() const { return root_ / "jobs"; }
  JobFolder job(std::uint64_t id) const { return {jobs() / std::to_string(id)}; }

 private:
  std::filesystem::path root_;
  File lock_;
  mutable std::atomic<bool> reserve_released_ = false;
};

}  // namespace ldpm
