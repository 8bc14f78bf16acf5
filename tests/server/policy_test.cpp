#include "server/scheduler/policy.h"

#include <gtest/gtest.h>

namespace ldpm {
namespace {

using Threads = std::vector<unsigned>;

Threads granted(const Threads& asked, unsigned free_cores) {
  std::vector<QueueEntry> queue;
  for (const unsigned threads : asked) queue.push_back({.threads = threads});
  Threads answer;
  for (const QueueEntry& job : choose_jobs(queue, free_cores, 8)) answer.push_back(job.granted_threads);
  return answer;
}

TEST(Policy, JobsWithNoWishSplitTheFreeCores) {
  EXPECT_EQ(granted({0}, 8), Threads({8}));
  EXPECT_EQ(granted({0, 0, 0}, 8), Threads({2, 3, 3}));
  EXPECT_EQ(granted({0, 0, 0}, 2), Threads({1, 1}));
  EXPECT_EQ(granted({0}, 0), Threads());
}

TEST(Policy, AWideJobIsNotOvertaken) { EXPECT_EQ(granted({1, 6, 1}, 4), Threads({1})); }

TEST(Policy, AJobWiderThanTheMachineGetsAllOfIt) { EXPECT_EQ(granted({64}, 8), Threads({8})); }

}  // namespace
}  // namespace ldpm
