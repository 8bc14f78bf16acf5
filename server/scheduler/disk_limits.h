#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "ldpm/v1/report.pb.h"
#include "server/config/options.h"
#include "server/store/data_folder.h"

namespace ldpm {

// What a job is expected to leave on disk, beside its inputs.
std::uint64_t lasting_disk_bytes(const v1::Estimate& estimate);
// The same while it runs, with its checkpoints.
std::uint64_t peak_disk_bytes(const v1::Estimate& estimate);

// "3.2 MiB"
std::string disk_text(std::uint64_t bytes);

inline constexpr const char* kWaitsForDiskMessage =
    "its results would pass your limit of disk; it starts once there is room, so delete jobs that have ended";

// The most disk that a job and a user may take. Any thread may use it.
class DiskLimits {
 public:
  DiskLimits(const DataFolder& data, const ServerOptions& options)
      : data_(data), job_mib_(options.max_job_disk_mib), user_mib_(options.max_user_disk_mib) {}

  // Both say which limit would be passed and what to do, or are empty if none would.
  std::string job_excess(std::uint64_t bytes) const;
  std::string user_excess(std::int64_t owner, std::uint64_t more_bytes) const;

  // Whether the users' limit is a share of the disk's room, and not a size that the admin chose.
  bool follows_free_room() const { return !user_mib_; }
  const DataFolder& data() const { return data_; }

 private:
  const DataFolder& data_;
  const std::optional<std::uint64_t> job_mib_;
  const std::optional<std::uint64_t> user_mib_;
};

}  // namespace ldpm
