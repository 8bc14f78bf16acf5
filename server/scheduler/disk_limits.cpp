#include "server/scheduler/disk_limits.h"

#include <fmt/core.h>

namespace ldpm {
namespace {

// Of what a user takes and what is free together. However little is free, some of it is left for the others.
constexpr double kDefaultUserShare = 2.0 / 3;
// The folders, the order, the status and the log.
constexpr std::uint64_t kFolderBytes = 8 * DiskLedger::kBlockBytes;
// Two are kept while a third is written.
constexpr std::uint64_t kCheckpoints = 3;
constexpr std::uint64_t kCheckpointBytesPerFacet = 50;
// A shorter job ends before its first checkpoint is due.
constexpr double kLeastCheckpointedSeconds = 2;

}  // namespace

std::uint64_t lasting_disk_bytes(const v1::Estimate& estimate) { return kFolderBytes + estimate.result_bytes(); }

std::uint64_t peak_disk_bytes(const v1::Estimate& estimate) {
  const std::uint64_t checkpoints =
      estimate.steps() > 0 && estimate.cpu_seconds() >= kLeastCheckpointedSeconds ? kCheckpoints : 0;
  return lasting_disk_bytes(estimate) + checkpoints * kCheckpointBytesPerFacet * estimate.facets();
}

std::string disk_text(std::uint64_t bytes) {
  constexpr double kMib = 1 << 20;
  const double mib = static_cast<double>(bytes) / kMib;
  return mib < 100 ? fmt::format("{:.1f} MiB", mib) : fmt::format("{:.0f} MiB", mib);
}

std::string DiskLimits::job_excess(std::uint64_t bytes) const {
  if (!job_mib_ || bytes <= *job_mib_ << 20) return "";
  return fmt::format(
      "this server allows a job {} MiB of disk (--max-job-disk-mib); save fewer snapshots, or less in each, with the "
      "keys of [output]",
      *job_mib_);
}

std::string DiskLimits::user_excess(std::int64_t owner, std::uint64_t more_bytes) const {
  const std::uint64_t taken = data_.ledger().taken_by_user(owner);
  const double room = static_cast<double>(taken) + static_cast<double>(data_.room().spare_bytes());
  const std::uint64_t limit = user_mib_ ? *user_mib_ << 20 : static_cast<std::uint64_t>(kDefaultUserShare * room);
  if (more_bytes > limit) {  // Deleting jobs would not help.
    return fmt::format(
        "this server allows you {} (--max-user-disk-mib); make the job smaller, save fewer snapshots, or ask its admin "
        "for more",
        disk_text(limit));
  }
  if (taken <= limit - more_bytes) return "";
  return fmt::format(
      "your jobs and uploads take {} of disk, and this server allows you {} (--max-user-disk-mib); delete jobs that "
      "have ended, or save less with the keys of [output]",
      disk_text(taken), disk_text(limit));
}

}  // namespace ldpm
