#include "server/store/disk_ledger.h"

#include <sys/stat.h>

#include <cassert>
#include <filesystem>

#include "common/files.h"

namespace ldpm {
namespace {

// Calls `visit` with the inode and the bytes of all that is in `folder`, but for `left_out`. Files may vanish
// meanwhile.
template <class Visit>
void walk(const fs::path& folder, const fs::path& left_out, const Visit& visit) {
  constexpr std::uint64_t kBlock = DiskLedger::kBlockBytes;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; entry != end; entry.increment(error)) {
    struct stat facts {};
    if (entry->path() == left_out || ::lstat(entry->path().c_str(), &facts) != 0) continue;
    // The count of blocks would not do: a network file system raises it only once the data have arrived.
    visit(facts.st_ino, S_ISDIR(facts.st_mode) ? kBlock : (facts.st_size + kBlock - 1) / kBlock * kBlock);
    if (S_ISDIR(facts.st_mode)) walk(entry->path(), left_out, visit);
  }
}

std::uint64_t bytes_written_in(const JobFolder& folder) {
  std::uint64_t total = 2 * DiskLedger::kBlockBytes;  // The folder itself, and that of its inputs.
  walk(folder.root, folder.inputs(), [&](std::uint64_t, std::uint64_t bytes) { total += bytes; });
  return total;
}

}  // namespace

void DiskLedger::enter(std::uint64_t job, std::int64_t owner, const JobFolder& folder) {
  JobAccount account{.owner = owner, .written = bytes_written_in(folder)};
  walk(folder.inputs(), {},
       [&](std::uint64_t inode, std::uint64_t bytes) { account.inputs.emplace_back(inode, bytes); });
  const std::lock_guard lock(mutex_);
  forget_locked(job);
  // Under the lock, so that a job that is being deleted is either passed over here or forgotten afterwards.
  if (std::error_code missing; !fs::exists(folder.root, missing)) return;
  UserAccount& user = users_[owner];
  user.bytes += account.written;
  for (const Input& input : account.inputs) {
    if (++user.links[input] == 1) user.bytes += input.second;
  }
  jobs_.emplace(job, std::move(account));
}

void DiskLedger::measure(std::uint64_t job, const JobFolder& folder) {
  const std::uint64_t written = bytes_written_in(folder);
  const std::lock_guard lock(mutex_);
  const auto account = jobs_.find(job);
  if (account == jobs_.end()) return;
  std::uint64_t& total = users_[account->second.owner].bytes;
  total = total - std::exchange(account->second.written, written) + written;
}

void DiskLedger::forget(std::uint64_t job) {
  const std::lock_guard lock(mutex_);
  forget_locked(job);
}

void DiskLedger::forget_locked(std::uint64_t job) {
  const auto account = jobs_.extract(job);
  if (!account) return;
  UserAccount& user = users_[account.mapped().owner];
  assert(user.bytes >= account.mapped().written);
  user.bytes -= account.mapped().written;
  for (const Input& input : account.mapped().inputs) {
    if (--user.links.at(input) > 0) continue;
    user.links.erase(input);
    user.bytes -= input.second;
  }
}

void DiskLedger::add_upload(std::int64_t owner, std::uint64_t bytes) {
  const std::lock_guard lock(mutex_);
  users_[owner].bytes += bytes;
}

void DiskLedger::remove_upload(std::int64_t owner, std::uint64_t bytes) {
  const std::lock_guard lock(mutex_);
  assert(users_[owner].bytes >= bytes);
  users_[owner].bytes -= bytes;
}

std::uint64_t DiskLedger::taken_by_user(std::int64_t owner) const {
  const std::lock_guard lock(mutex_);
  const auto user = users_.find(owner);
  return user == users_.end() ? 0 : user->second.bytes;
}

std::uint64_t DiskLedger::taken_by_job(std::uint64_t job) const {
  const std::lock_guard lock(mutex_);
  const auto account = jobs_.find(job);
  if (account == jobs_.end()) return 0;
  std::uint64_t total = account->second.written;
  for (const Input& input : account->second.inputs) total += input.second;
  return total;
}

std::uint64_t DiskLedger::written_by(std::uint64_t job) const {
  const std::lock_guard lock(mutex_);
  const auto account = jobs_.find(job);
  return account == jobs_.end() ? 0 : account->second.written;
}

}  // namespace ldpm
