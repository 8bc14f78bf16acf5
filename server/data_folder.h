#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "common/files.h"
#include "common/job_folder.h"

namespace ldpm {

// The folder given by --data. It is locked against other servers for as long as this object lives.
class DataFolder {
 public:
  explicit DataFolder(const std::filesystem::path& root);

  // Makes the subfolders and drops half-received uploads. Call it once the database has proved to be of our version.
  void prepare() const;

  std::filesystem::path database() const { return root_ / "ldpm.db"; }
  std::filesystem::path admin_token() const { return root_ / "admin.token"; }
  std::filesystem::path staging() const { return root_ / "staging"; }
  std::filesystem::path jobs() const { return root_ / "jobs"; }
  JobFolder job(std::uint64_t id) const { return {jobs() / std::to_string(id)}; }

 private:
  std::filesystem::path root_;
  File lock_;
};

}  // namespace ldpm
