#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "server/scheduler/disk_limits.h"

namespace ldpm {

// What one submission asks of its user's disk: its files as they arrive, and the results that its jobs will write.
// Refusals are thrown as ServiceError. Until it is opened, it counts and refuses nothing.
class DiskClaim {
 public:
  DiskClaim() = default;
  DiskClaim(const DiskClaim&) = delete;
  DiskClaim& operator=(const DiskClaim&) = delete;
  ~DiskClaim() { release(); }

  void open(const DiskLimits& limits, std::int64_t owner, std::uint64_t announced_bytes);
  void add_upload(std::uint64_t bytes);

  // Why `count` more such jobs, which share these inputs, would be refused; empty if they would not.
  std::string lack_for(const v1::Estimate& estimate, std::size_t count, std::uint64_t input_bytes) const;
  // `place` starts the message of a refusal.
  void add_jobs(const v1::Estimate& estimate, std::size_t count, std::uint64_t input_bytes, const std::string& place);

  // The files count as these jobs' from now on.
  void hand_over(std::span<const std::uint64_t> ids);

 private:
  void require_room_for_upload(std::uint64_t bytes) const;
  void release();

  const DiskLimits* limits_ = nullptr;
  std::int64_t owner_ = 0;
  std::uint64_t uploaded_bytes_ = 0;
  std::size_t jobs_ = 0;
  std::uint64_t result_bytes_ = 0;
};

}  // namespace ldpm
