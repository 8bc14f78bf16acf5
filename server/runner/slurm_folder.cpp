#include "server/runner/slurm_folder.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/files.h"
#include "server/runner/job_files.h"

namespace ldpm {
namespace {

// A worker on a node that Slurm has given up may still hold the lock, so the next one waits for it. A threaded BLAS
// starts a thread for each CPU of the node, and with --export=NONE the server's variables against that do not arrive.
constexpr const char* kScript = R"(#!/bin/sh
flock lock true
touch started
export OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 BLIS_NUM_THREADS=1 MKL_NUM_THREADS=1
exec "$@"
)";
constexpr std::streamoff kLastWordsBytes = 2000;

fs::path start_mark(const JobFolder& folder) { return folder.root / "started"; }

// Reading a folder makes NFS forget the names that it missed there, if the folder has changed.
std::vector<fs::path> listing_of(const fs::path& folder) {
  std::vector<fs::path> paths;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; entry != end; entry.increment(error)) {
    paths.push_back(entry->path());
  }
  return paths;
}

// `path` is in its folder's listing.
bool come_into_view(const fs::path& path) {
  std::error_code error;
  if (fs::exists(path, error)) return true;
  // FUSE looks a name up afresh only to create it. A hard link to a folder is always refused, so nothing is created.
  fs::create_hard_link(path.parent_path(), path, error);
  return fs::exists(path, error);
}

bool refresh_tree(const fs::path& path) {
  if (!come_into_view(path)) return false;
  std::error_code error;
  if (!fs::is_directory(fs::symlink_status(path, error))) return true;
  return std::ranges::all_of(listing_of(path), refresh_tree);
}

}  // namespace

std::string batch_job_name(const JobFolder& folder) {
  std::uint32_t hash = 2166136261;  // FNV-1a
  for (const unsigned char byte : fs::weakly_canonical(folder.root).parent_path().string())
    hash = (hash ^ byte) * 16777619;
  return fmt::format("ldpm-{}-{:08x}", folder.root.filename().string(), hash);
}

void write_batch_script(const JobFolder& folder) {
  fs::remove(start_mark(folder));
  replace_file(folder.batch_script(), kScript);
}

void refresh_live_files(const JobFolder& folder) {
  for (const fs::path& path : {folder.status(), folder.log(), folder.results(), folder.curve()}) {
    std::error_code error;
    if (!fs::exists(path, error) && std::ranges::count(listing_of(path.parent_path()), path) > 0) come_into_view(path);
  }
}

bool refresh_all_files(const JobFolder& folder) {
  return std::ranges::all_of(listing_of(folder.root),
                             [&](const fs::path& path) { return path == folder.inputs() || refresh_tree(path); });
}

bool has_started(const JobFolder& folder) {
  std::error_code error;
  return fs::exists(start_mark(folder), error);
}

bool has_outcome(const JobFolder& folder) {
  return read_status(folder).outcome() != v1::WorkerStatus::OUTCOME_UNSPECIFIED;
}

double seconds_between_signs_of_life(const JobFolder& folder) {
  std::error_code no_start;
  std::error_code no_status;
  const auto first = fs::last_write_time(start_mark(folder), no_start);
  const auto last = fs::last_write_time(folder.status(), no_status);
  return no_start || no_status ? 0 : std::max(0.0, std::chrono::duration<double>(last - first).count());
}

bool log_reports_memory_kill(const JobFolder& folder) {
  return read_log(folder.log(), kLastWordsBytes).text().find("Exceeded job memory limit") != std::string::npos;
}

}  // namespace ldpm
