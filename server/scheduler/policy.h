#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <span>
#include <vector>

#include "server/store/records.h"

namespace ldpm {

struct Capacity {
  unsigned cores;
  std::uint64_t memory_bytes;
  unsigned job_cores = std::numeric_limits<unsigned>::max();  // the most for one job
};

// For each user, a number that is higher the more recently a job of theirs started.
using Turns = std::map<std::int64_t, std::uint64_t>;

// The most threads that speed up a job of this size.
unsigned useful_threads(std::uint64_t facets);

// Which of the queued jobs start now, in order, each with its granted_threads set. The next job is that of the user who
// holds the least of the machine. If it does not fit, nothing overtakes it, so a large job is never starved.
std::vector<QueueEntry> choose_jobs(std::vector<QueueEntry> queue, std::span<const QueueEntry> running, Turns turns,
                                    const Capacity& capacity);

}  // namespace ldpm
