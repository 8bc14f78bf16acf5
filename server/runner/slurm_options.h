#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "server/runner/runner.h"

namespace ldpm {

constexpr std::int64_t kNoTimeLimit = std::numeric_limits<std::int32_t>::max();

// The seconds in one of Slurm's spans of time: M, M:S, H:M:S, D-H, D-H:M or D-H:M:S.
std::optional<std::int64_t> parse_slurm_seconds(std::string_view text);
// A time limit, in minutes. "infinite", "unlimited" and 0 are kNoTimeLimit.
std::optional<std::int64_t> parse_slurm_limit(std::string_view text);

// The admin's options for sbatch, and what they leave for us to ask for.
class SlurmOptions {
 public:
  // Throws if one of them would keep sbatch from handing in a single job and returning.
  explicit SlurmOptions(const std::vector<std::string>& options);

  // Empty unless they name any.
  const std::string& clusters() const { return clusters_; }
  const std::string& partitions() const { return partitions_; }

  // The time limit of a job, if the cluster allows it.
  std::int64_t wanted_minutes(const Allowance& allowance) const;
  // Theirs, and those of ours that clash neither with them nor with the cluster's limit.
  std::vector<std::string> flags_for(const Allowance& allowance, std::int64_t most_minutes) const;
  // Names the limit that a job has passed, and how to raise it.
  std::string memory_advice(std::optional<Allowance> allowance) const;

 private:
  void take(std::string_view name, const std::string& value);

  std::vector<std::string> words_;
  std::string clusters_;
  std::string partitions_;
  std::string memory_option_;
  bool sets_cores_ = false;
  std::optional<std::int64_t> minutes_;
  std::optional<std::int64_t> least_minutes_;
};

}  // namespace ldpm
