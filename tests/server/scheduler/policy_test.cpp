#include "server/scheduler/policy.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace ldpm {
namespace {

using Numbers = std::vector<unsigned>;
using Jobs = std::vector<QueueEntry>;

constexpr Capacity kMachine{8, 100};

Numbers granted(const Numbers& asked, unsigned busy_cores, unsigned useful = 64) {
  Jobs queue;
  for (const unsigned threads : asked)
    queue.push_back({.id = queue.size(), .threads = threads, .useful_threads = useful});
  const Jobs running(busy_cores, {.granted_threads = 1});
  Numbers answer;
  for (const QueueEntry& job : choose_jobs(queue, running, {}, kMachine)) answer.push_back(job.granted_threads);
  return answer;
}

Numbers order(const Jobs& queue, const Jobs& running = {}) {
  Numbers ids;
  for (const QueueEntry& job : choose_jobs(queue, running, {}, kMachine)) ids.push_back(job.id);
  return ids;
}

TEST(Policy, JobsWithNoWishSplitTheFreeCores) {
  EXPECT_EQ(granted({0}, 0), Numbers({8}));
  EXPECT_EQ(granted({0, 0, 0}, 0), Numbers({2, 3, 3}));
  EXPECT_EQ(granted({0, 0, 0}, 6), Numbers({1, 1}));
  EXPECT_EQ(granted({0}, 8), Numbers());
}

TEST(Policy, ATinyJobGetsOneCore) { EXPECT_EQ(granted({0}, 0, useful_threads(5000)), Numbers({1})); }

TEST(Policy, AWideJobIsNotOvertaken) { EXPECT_EQ(granted({1, 6, 1}, 4), Numbers({1})); }

TEST(Policy, AJobWiderThanTheMachineGetsAllOfIt) { EXPECT_EQ(granted({64}, 0), Numbers({8})); }

TEST(Policy, UsersTakeTurnsAndPrioritiesRankWithinAUser) {
  const Jobs queue{
      {.id = 1, .owner = 1}, {.id = 2, .owner = 1, .priority = 9}, {.id = 3, .owner = 2}, {.id = 4, .owner = 2}};
  EXPECT_EQ(order(queue), Numbers({2, 3, 1, 4}));
  EXPECT_EQ(order(queue, {{.owner = 1, .granted_threads = 3}}), Numbers({3, 4, 2, 1}));
}

TEST(Policy, AnAdminsPriorityRanksAgainstOthers) {
  EXPECT_EQ(order({{.id = 1, .owner = 1, .priority = 9}, {.id = 2, .owner = 2, .by_admin = true, .priority = 1}}),
            Numbers({2, 1}));
}

// Three users keep the queue full of small jobs, while a fourth waits with one that needs the whole machine.
TEST(Policy, NothingIsOverbookedAndALargeJobIsNeverStarved) {
  for (unsigned seed = 0; seed < 300; ++seed) {
    std::mt19937 dice(seed);
    const auto roll = [&](unsigned sides) { return static_cast<unsigned>(dice() % sides); };
    Jobs queue, running;
    Turns turns;
    std::uint64_t next_id = 1, launches = 0, overtakers = 0;
    constexpr int kArrival = 20;
    for (int tick = 0; !turns.contains(4); ++tick) {
      ASSERT_LT(tick, 500) << "seed " << seed;
      while (queue.size() < 12) {
        queue.push_back({.id = next_id++,
                         .owner = 1 + roll(3),
                         .priority = static_cast<int>(roll(11)),
                         .threads = roll(3),
                         .useful_threads = 1 + roll(4),
                         .memory_bytes = roll(40)});
      }
      if (tick == kArrival) queue.push_back({.id = next_id++, .owner = 4, .threads = 8, .memory_bytes = 100});
      for (const QueueEntry& job : choose_jobs(queue, running, turns, kMachine)) {
        std::erase_if(queue, [&](const QueueEntry& other) { return other.id == job.id; });
        running.push_back(job);
        turns[job.owner] = ++launches;
        overtakers += tick >= kArrival && job.owner != 4;
      }
      Capacity used{};
      for (const QueueEntry& job : running)
        used = {used.cores + job.granted_threads, used.memory_bytes + job.memory_bytes};
      ASSERT_TRUE(used.cores > 0 && used.cores <= kMachine.cores && used.memory_bytes <= kMachine.memory_bytes)
          << "seed " << seed;
      std::erase_if(running, [&](const QueueEntry&) { return roll(4) == 0; });
    }
    EXPECT_LE(overtakers, 3U) << "seed " << seed;
  }
}

}  // namespace
}  // namespace ldpm
