#include "server/store/folder_lock.h"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <climits>
#include <fstream>
#include <stdexcept>
#include <string>
#include <utility>

#include "server/base/log.h"

namespace ldpm {
namespace {

constexpr const char* kLockFile = "server.lock";
constexpr const char* kRunning = "running";
constexpr const char* kStopped = "stopped";

// The lines of the lock file.
struct Holder {
  std::string state;
  std::string host;
  std::string boot;  // Tells apart two hosts of one name.
};

Holder this_host(const char* state) {
  std::array<char, HOST_NAME_MAX + 1> name{};
  ::gethostname(name.data(), name.size() - 1);
  Holder holder{state, name.data()};
  std::ifstream("/proc/sys/kernel/random/boot_id") >> holder.boot;
  return holder;
}

Holder read_holder(const fs::path& path) {
  Holder holder;
  std::ifstream file(path);
  for (std::string* line : {&holder.state, &holder.host, &holder.boot}) std::getline(file, *line);
  return holder;
}

// In place, which keeps the lock and needs no new room on a full disk.
void write_holder(const File& file, const Holder& holder) {
  const std::string text = fmt::format("{}\n{}\n{}\n", holder.state, holder.host, holder.boot);
  if (::pwrite(file.descriptor(), text.data(), text.size(), 0) != std::ssize(text) ||
      ::ftruncate(file.descriptor(), std::ssize(text)) != 0 || ::fsync(file.descriptor()) != 0) {
    log_warning("cannot name this host in server.lock; make backups on this host only");
  }
}

File lock_or_refuse(const fs::path& root) {
  std::optional<File> lock = try_lock(root / kLockFile);
  if (!lock) throw std::runtime_error("another server is using " + root.string() + "; stop it, or give another --data");
  return std::move(*lock);
}

}  // namespace

FolderLock::FolderLock(const fs::path& root) : file_(lock_or_refuse(root)) { write_holder(file_, this_host(kRunning)); }

FolderLock::~FolderLock() { write_holder(file_, this_host(kStopped)); }

std::optional<File> exclude_other_hosts(const fs::path& root) {
  const fs::path path = root / kLockFile;
  const Holder holder = read_holder(path);
  const Holder here = this_host(kRunning);
  const bool has_our_name = holder.host == here.host;
  if (holder.host.empty() || (has_our_name && holder.boot == here.boot)) return std::nullopt;
  // A free lock alone proves nothing, since some shared file systems keep each host's locks to itself.
  if (holder.state == kStopped || has_our_name) {
    if (::access(path.c_str(), W_OK) != 0) return std::nullopt;  // Such as a snapshot, on which no server can run.
    if (std::optional<File> lock = try_lock(path)) return has_our_name ? std::nullopt : std::move(lock);
  }
  throw std::runtime_error(fmt::format(
      "{} is in use by a server on another host, {}, and its database can be read safely only there; run the backup on "
      "that host, or stop the server first. If it has died, delete {}",
      root.string(), holder.host, path.string()));
}

}  // namespace ldpm
