#pragma once

#include <optional>

#include "ldpm/v1/service.pb.h"
#include "server/runner/runner.h"
#include "server/store/records.h"

namespace ldpm {

inline bool is_out_of_time(const QueueEntry& entry, double more_seconds = 0) {
  return entry.time_limit > 0 && entry.seconds_run + more_seconds >= entry.time_limit;
}

// Decides what becomes of a job whose worker has gone: it has ended, or it goes back to the queue. `ending` is empty if
// nobody saw the worker end, or if it was told to.
void pass_verdict(const JobFolder& folder, const std::optional<Ending>& ending, unsigned max_tries, QueueEntry& entry,
                  v1::Job& job);

}  // namespace ldpm
