#include "server/scheduler/policy.h"

#include <algorithm>
#include <tuple>

namespace ldpm {
namespace {

// Below this, threads spend more of a step in waiting for each other than they save.
constexpr std::uint64_t kFacetsPerThread = 10'000;
constexpr std::uint64_t kMostThreads = 4096;

// A job that names no number gets an even part of the free cores, but waits for an even part of all of them.
unsigned threads_for(const QueueEntry& job, std::size_t free_cores, std::size_t waiting, std::size_t running,
                     unsigned all_cores) {
  if (job.threads > 0) return std::min(job.threads, all_cores);
  const std::size_t even_part = std::max(free_cores / waiting, all_cores / (waiting + running));
  return std::clamp<std::size_t>(even_part, 1, job.useful_threads);
}

}  // namespace

unsigned useful_threads(std::uint64_t facets) {
  return std::clamp<std::uint64_t>(facets / kFacetsPerThread, 1, kMostThreads);
}

std::vector<QueueEntry> choose_jobs(std::vector<QueueEntry> queue, std::span<const QueueEntry> running, Turns turns,
                                    const Capacity& capacity) {
  Capacity free = capacity;
  std::map<std::int64_t, Capacity> held;
  const auto take = [&](const QueueEntry& job) {
    free.cores -= std::min(free.cores, job.granted_threads);
    free.memory_bytes -= std::min(free.memory_bytes, job.memory_bytes);
    held[job.owner].cores += job.granted_threads;
    held[job.owner].memory_bytes += job.memory_bytes;
  };
  for (const QueueEntry& job : running) take(job);

  // A user's share is that of the resource they hold most of (Ghodsi et al. 2011, dominant resource fairness).
  const auto rank = [&](const QueueEntry& job) {
    const Capacity& theirs = held[job.owner];
    const double share = std::max(static_cast<double>(theirs.cores) / capacity.cores,
                                  static_cast<double>(theirs.memory_bytes) / capacity.memory_bytes);
    return std::tuple(job.by_admin ? -job.priority : 0, share, turns[job.owner], job.owner, -job.priority, job.id);
  };
  std::uint64_t last_turn = 0;
  for (const auto& [user, turn] : turns) last_turn = std::max(last_turn, turn);

  std::vector<QueueEntry> chosen;
  while (!queue.empty()) {
    const auto next = std::ranges::min_element(queue, {}, rank);
    next->granted_threads = std::min(capacity.job_cores, threads_for(*next, free.cores, queue.size(),
                                                                     running.size() + chosen.size(), capacity.cores));
    // One that was accepted when the server had more memory runs alone.
    const std::uint64_t memory_bytes = std::min(next->memory_bytes, capacity.memory_bytes);
    if (next->granted_threads > free.cores || memory_bytes > free.memory_bytes) break;
    take(*next);
    turns[next->owner] = ++last_turn;
    chosen.push_back(*next);
    queue.erase(next);
  }
  return chosen;
}

}  // namespace ldpm
