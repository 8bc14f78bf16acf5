#include "server/base/machine.h"

#include <gtest/gtest.h>

#include <map>

#include "tests/support/scratch_folder.h"

namespace ldpm {
namespace {

std::pair<unsigned, std::uint64_t> limits_under(const std::map<std::string, std::string>& files) {
  const ScratchFolder root;
  for (const auto& [name, content] : files) root.write(name, content);
  return {usable_cores(root.path()), usable_memory_bytes(root.path())};
}

TEST(Machine, KeepsToTheLimitsOfItsContainer) {
  const std::pair<unsigned, std::uint64_t> limited(1, 500'000'000);
  EXPECT_EQ(limits_under({{"proc/self/cgroup", "0::/lab/ldpm\n"},
                          {"sys/fs/cgroup/lab/ldpm/cpu.max", "max 100000\n"},
                          {"sys/fs/cgroup/lab/cpu.max", "150000 100000\n"},
                          {"sys/fs/cgroup/lab/ldpm/memory.max", "max\n"},
                          {"sys/fs/cgroup/memory.max", "500000000\n"}}),
            limited);
  EXPECT_EQ(limits_under({{"proc/self/cgroup", "5:cpuset:/\n4:memory:/docker/a\n3:cpu,cpuacct:/docker/a\n0::/\n"},
                          {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000\n"},
                          {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n"},
                          {"sys/fs/cgroup/memory/memory.limit_in_bytes", "500000000\n"}}),
            limited);
  EXPECT_EQ(limits_under({{"proc/self/cgroup", "0::/\n"}, {"sys/fs/cgroup/cpu.max", "max 100000\n"}}),
            limits_under({}));
}

}  // namespace
}  // namespace ldpm
