#include "server/service/uploads/disk_claim.h"

#include <fmt/core.h>

#include <utility>

#include "server/base/service_error.h"

namespace ldpm {

void DiskClaim::open(const DiskLimits& limits, std::int64_t owner, std::uint64_t announced_bytes) {
  limits_ = &limits;
  owner_ = owner;
  require_room_for_upload(announced_bytes);
}

void DiskClaim::add_upload(std::uint64_t bytes) {
  if (limits_ == nullptr) return;
  require_room_for_upload(bytes);
  limits_->data().ledger().add_upload(owner_, bytes);
  uploaded_bytes_ += bytes;
}

void DiskClaim::require_room_for_upload(std::uint64_t bytes) const {
  const std::string excess = bytes > 0 ? limits_->user_excess(owner_, bytes) : "";
  if (excess.empty()) return;
  if (limits_->follows_free_room())
    throw ServiceError(kDiskFull, "the server's disk is too full for the job's files: " + excess);
  throw ServiceError(kOverLimit, "there is no room for the job's files: " + excess);
}

std::string DiskClaim::lack_for(const v1::Estimate& estimate, std::size_t count, std::uint64_t input_bytes) const {
  if (limits_ == nullptr) return "";
  const std::uint64_t peak = peak_disk_bytes(estimate);
  const auto of_one_job = [](std::uint64_t bytes, const std::string& excess) {
    return fmt::format("the job is estimated to need {} of disk, but {}", disk_text(bytes), excess);
  };
  if (const std::string excess = limits_->job_excess(input_bytes + peak); !excess.empty())
    return of_one_job(input_bytes + peak, excess);
  // The jobs can take turns, so one has checkpoints at a time.
  const std::uint64_t all = result_bytes_ + (count - 1) * lasting_disk_bytes(estimate) + peak;
  const std::string excess = limits_->user_excess(owner_, all);
  if (excess.empty()) return "";
  if (jobs_ + count == 1) return of_one_job(all, excess);
  return fmt::format("{} jobs are estimated to need {} of disk, but {}", jobs_ + count, disk_text(all), excess);
}

void DiskClaim::add_jobs(const v1::Estimate& estimate, std::size_t count, std::uint64_t input_bytes,
                         const std::string& place) {
  if (const std::string lack = lack_for(estimate, count, input_bytes); !lack.empty())
    throw ServiceError(kOverLimit, place + lack);
  jobs_ += count;
  result_bytes_ += count * lasting_disk_bytes(estimate);
}

void DiskClaim::hand_over(std::span<const std::uint64_t> ids) {
  if (limits_ == nullptr) return;
  release();
  const DataFolder& data = limits_->data();
  for (const std::uint64_t id : ids) data.ledger().enter(id, owner_, data.job(id));
}

void DiskClaim::release() {
  if (limits_ != nullptr) limits_->data().ledger().remove_upload(owner_, std::exchange(uploaded_bytes_, 0));
}

}  // namespace ldpm
