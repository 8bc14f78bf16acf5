#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <utility>
#include <vector>

#include "common/job_folder.h"

namespace ldpm {

// How much disk each job and each user takes. It lives in memory, and any thread may use it.
class DiskLedger {
 public:
  // A file counts as whole blocks of this size, and a folder as one.
  static constexpr std::uint64_t kBlockBytes = 4096;

  // Counts a job's folder, unless that has gone. An input that several jobs link to counts once for their owner.
  void enter(std::uint64_t job, std::int64_t owner, const JobFolder& folder);
  // Counts again all but the inputs of a job that has been entered.
  void measure(std::uint64_t job, const JobFolder& folder);
  // Call it after the job's folder has been removed.
  void forget(std::uint64_t job);

  // For uploads on their way in.
  void add_upload(std::int64_t owner, std::uint64_t bytes);
  void remove_upload(std::int64_t owner, std::uint64_t bytes);

  std::uint64_t taken_by_user(std::int64_t owner) const;
  std::uint64_t taken_by_job(std::uint64_t job) const;
  // Without its inputs.
  std::uint64_t written_by(std::uint64_t job) const;

 private:
  using Input = std::pair<std::uint64_t, std::uint64_t>;  // inode and bytes

  struct JobAccount {
    std::int64_t owner = 0;
    std::vector<Input> inputs;
    std::uint64_t written = 0;
  };
  struct UserAccount {
    std::uint64_t bytes = 0;
    std::map<Input, unsigned> links;
  };

  void forget_locked(std::uint64_t job);

  mutable std::mutex mutex_;
  std::map<std::uint64_t, JobAccount> jobs_;
  std::map<std::int64_t, UserAccount> users_;
};

}  // namespace ldpm
