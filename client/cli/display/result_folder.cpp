#include "client/cli/display/result_folder.h"

#include <fcntl.h>
#include <fnmatch.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <vector>

#include "common/input_error.h"
#include "spec/uploads.h"

namespace ldpm {

namespace {

// Users may keep files of their own in snapshots/.
bool is_snapshot_name(const fs::path& name) {
  return name == "index.csv" || ::fnmatch(
                                    "@(peak|end|[0-9][0-9][0-9][0-9])@(-particles.vtu|-cracks.vtu|-cells.vtu|-elastic."
                                    "vtu|-bars.vtu|-fibres.vtu|.view)",
                                    name.c_str(), FNM_EXTMATCH) == 0;
}

}  // namespace

ResultFolder::ResultFolder(fs::path root, const fs::path& job_file) : root_(std::move(root)) {
  std::error_code error;
  is_new_ = fs::create_directories(root_, error);
  if (!error) {
    std::string probe = root_ / ".ldpm-XXXXXX";
    if (::mkdtemp(probe.data()) == nullptr || ::rmdir(probe.c_str()) != 0) error.assign(errno, std::generic_category());
  }
  if (error) {
    throw InputError::at_key("--out",
                             root_.string() + " cannot be written (" + error.message() + "); choose another folder");
  }
  // A job.toml with no curve or sieve curve beside it is the user's own, not an earlier result.
  const bool has_results = fs::exists(root_ / "curve.csv") || fs::exists(root_ / "sieve.svg");
  holds_users_job_ = fs::exists(root_ / "job.toml") && (fs::equivalent(root_ / "job.toml", job_file, error) ||
                                                        !has_results || fs::exists(root_ / "job.resolved.toml"));
}

ResultFolder::~ResultFolder() {
  if (open_file_) ::unlink(part_path().c_str());
  if (is_new_) ::rmdir(root_.c_str());  // Succeeds only if nothing arrived.
}

void ResultFolder::append(const std::string& name, std::string_view bytes) {
  if (!open_file_ || name != open_name_) {
    finish();
    if (!is_safe_file_name(name)) {
      throw std::runtime_error("the server sent a file with the unsafe name \"" + name.substr(0, 200) +
                               "\"; it was refused");
    }
    open_name_ = name;
    fs::create_directories(part_path().parent_path());
    open_file_.emplace(part_path(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW);
  }
  open_file_->write(bytes);
}

void ResultFolder::finish() {
  if (!open_file_) return;
  fs::rename(part_path(), path_of(open_name_));
  open_file_.reset();
  received_.insert(open_name_);
}

void ResultFolder::drop_partial_file() {
  if (open_file_) fs::remove(part_path());
  open_file_.reset();
}

void ResultFolder::copy_from(const fs::path& source, const std::string& prefix) {
  drop_partial_file();
  if (!fs::exists(source)) return;
  std::string buffer(1 << 20, '\0');
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(source)) {
    if (!entry.is_regular_file() || entry.path().extension() == ".part") continue;
    std::ifstream file(entry.path(), std::ios::binary);
    do {
      file.read(buffer.data(), std::ssize(buffer));
      append(prefix + entry.path().lexically_relative(source).string(), std::string_view(buffer.data(), file.gcount()));
    } while (file);
    if (!file.eof()) throw std::runtime_error("cannot read " + entry.path().string());
    finish();
  }
}

void ResultFolder::remove_stale_snapshots() const {
  if (!received_.contains("job.toml")) return;
  std::vector<std::string> names = {"snapshots.pvd"};
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(root_ / "snapshots", ignored)) {
    if (is_snapshot_name(entry.path().filename())) names.push_back("snapshots" / entry.path().filename());
  }
  for (const std::string& name : names) {
    if (!received_.contains(name)) fs::remove(root_ / name);
  }
  ::rmdir((root_ / "snapshots").c_str());  // Succeeds only if it is empty.
}

fs::path ResultFolder::path_of(const std::string& name) const {
  return root_ / (holds_users_job_ && name == "job.toml" ? "job.resolved.toml" : name);
}

}  // namespace ldpm
