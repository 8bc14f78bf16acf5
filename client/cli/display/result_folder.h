#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "common/files.h"

namespace ldpm {

// The folder that results are downloaded into. A file takes its name only once it is whole.
class ResultFolder {
 public:
  // Makes the folder, and throws InputError unless it is writable. `job_file`, if it lies there, is never replaced.
  explicit ResultFolder(std::filesystem::path root, const std::filesystem::path& job_file = {});
  ResultFolder(const ResultFolder&) = delete;
  ResultFolder& operator=(const ResultFolder&) = delete;
  ~ResultFolder();

  // Consecutive pieces with one name make up a file. Throws if the name could leave the folder.
  void append(const std::string& name, std::string_view bytes);
  void finish();
  void drop_partial_file();
  // Takes every whole file under `source`, as `prefix` and its relative name. Drops a file that has only partly
  // arrived.
  void copy_from(const std::filesystem::path& source, const std::string& prefix);
  // Once results have arrived, removes an earlier job's snapshots, which would pass for theirs.
  void remove_stale_snapshots() const;

  const std::filesystem::path& root() const { return root_; }
  const std::set<std::string>& received() const { return received_; }
  std::filesystem::path path_of(const std::string& name) const;

 private:
  std::filesystem::path part_path() const { return path_of(open_name_) += ".part"; }

  std::filesystem::path root_;
  bool is_new_ = false;
  bool holds_users_job_ = false;
  std::string open_name_;
  std::optional<File> open_file_;
  std::set<std::string> received_;
};

}  // namespace ldpm
