#include "server/base/machine.h"

#include <arpa/inet.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <optional>
#include <vector>

#include "common/files.h"
#include "common/text.h"

namespace ldpm {
namespace {

// Our control group for one controller and those above it, innermost first, under either version of cgroups.
std::vector<fs::path> control_groups(const fs::path& root, const std::string& controller) {
  fs::path mount = root / "sys/fs/cgroup";
  fs::path own;
  std::ifstream file(root / "proc/self/cgroup");
  for (std::string line; std::getline(file, line);) {
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(':', first + 1);
    const bool names_it =
        ("," + line.substr(first + 1, second - first - 1) + ",").find("," + controller + ",") != std::string::npos;
    if (names_it || line.starts_with("0::")) own = fs::path(line.substr(second + 1)).relative_path();
    if (!names_it) continue;
    mount /= controller;
    break;
  }
  std::vector<fs::path> groups;
  for (; !own.empty(); own = own.parent_path()) groups.push_back(mount / own);
  groups.push_back(mount);
  return groups;
}

std::optional<std::uint64_t> kills_counted_in(const fs::path& path) {
  std::ifstream file(path);
  std::string key;
  for (std::uint64_t count = 0; file >> key >> count;) {
    if (key == "oom_kill") return count;
  }
  return std::nullopt;
}

}  // namespace

unsigned usable_cores(const fs::path& root) {
  std::array<cpu_set_t, 16> allowed{};  // One holds 1,024 CPUs, and a kernel that counts on more refuses it.
  const bool is_known = ::sched_getaffinity(0, sizeof allowed, allowed.data()) == 0;
  std::int64_t cores = is_known ? CPU_COUNT_S(sizeof allowed, allowed.data()) : 1;
  for (const fs::path& group : control_groups(root, "cpu")) {
    std::int64_t quota = 0;
    std::int64_t period = 0;
    if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
      std::ifstream(group / "cpu.cfs_quota_us") >> quota;
      std::ifstream(group / "cpu.cfs_period_us") >> period;
    }
    // Rounded down, since a throttled thread holds up the others at every step.
    if (quota > 0 && period > 0) cores = std::clamp<std::int64_t>(quota / period, 1, cores);
  }
  return cores;
}

std::uint64_t usable_memory_bytes(const fs::path& root) {
  std::uint64_t bytes = static_cast<std::uint64_t>(::sysconf(_SC_PHYS_PAGES)) * ::sysconf(_SC_PAGESIZE);
  for (const fs::path& group : control_groups(root, "memory")) {
    for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
      if (std::uint64_t limit = 0; std::ifstream(group / name) >> limit) bytes = std::min(bytes, limit);
    }
  }
  return bytes;
}

std::uint64_t out_of_memory_kills() {
  static const fs::path group = control_groups("/", "memory").front();
  for (const fs::path& file : {group / "memory.events", group / "memory.oom_control", fs::path("/proc/vmstat")}) {
    if (const auto count = kills_counted_in(file)) return *count;
  }
  return 0;
}

bool is_local_address(const std::string& address) {
  if (address.starts_with("unix:")) return true;
  const std::string host = address.substr(0, address.rfind(':'));
  if (in_addr ip{}; ::inet_pton(AF_INET, host.c_str(), &ip) == 1) return ntohl(ip.s_addr) >> 24 == IN_LOOPBACKNET;
  if (in6_addr ip{}; host.starts_with('[') && host.ends_with(']') &&
                     ::inet_pton(AF_INET6, host.substr(1, host.size() - 2).c_str(), &ip) == 1) {
    return IN6_IS_ADDR_LOOPBACK(&ip) || (IN6_IS_ADDR_V4MAPPED(&ip) && ip.s6_addr[12] == IN_LOOPBACKNET);
  }
  return lower_case(host) == "localhost";
}

}  // namespace ldpm
