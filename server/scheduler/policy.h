#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "server/store/store.h"

namespace ldpm {

// Which of the queued jobs start now, each with its granted_threads set. Jobs start in order, so a wide one is never
// starved; those that name no thread count split the free cores evenly.
inline std::vector<QueueEntry> choose_jobs(std::span<const QueueEntry> queue, unsigned free_cores, unsigned all_cores) {
  std::vector<QueueEntry> chosen;
  for (QueueEntry job : queue) {
    const auto waiting = static_cast<unsigned>(queue.size() - chosen.size());
    job.granted_threads = job.threads > 0 ? std::min(job.threads, all_cores) : std::max(1U, free_cores / waiting);
    if (job.granted_threads > free_cores) break;
    free_cores -= job.granted_threads;
    chosen.push_back(job);
  }
  return chosen;
}

}  // namespace ldpm
