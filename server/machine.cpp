#include "server/machine.h"

#include <arpa/inet.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <optional>

#include "common/text.h"

namespace ldpm {
namespace {

namespace fs = std::filesystem;

fs::path memory_control_group() {
  fs::path group = "/sys/fs/cgroup";
  std::ifstream file("/proc/self/cgroup");
  for (std::string line; std::getline(file, line);) {
    const std::string path = line.substr(line.find(':', line.find(':') + 1) + 1);
    if (line.find(":memory:") != std::string::npos) return "/sys/fs/cgroup/memory" + path;
    if (line.starts_with("0::")) group += path;
  }
  return group;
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

unsigned usable_cores() {
  cpu_set_t cores;
  return ::sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

std::uint64_t usable_memory_bytes() {
  std::uint64_t bytes = static_cast<std::uint64_t>(::sysconf(_SC_PHYS_PAGES)) * ::sysconf(_SC_PAGESIZE);
  for (fs::path group = memory_control_group(); group.has_relative_path(); group = group.parent_path()) {
    for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
      if (std::uint64_t limit = 0; std::ifstream(group / name) >> limit) bytes = std::min(bytes, limit);
    }
  }
  return bytes;
}

std::uint64_t out_of_memory_kills() {
  static const fs::path group = memory_control_group();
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
