#include "server/scheduler/verdict.h"

#include <fmt/core.h>

#include "server/runner/job_files.h"

namespace ldpm {
namespace {

v1::Job::Failure failure_of(v1::WorkerStatus::Shortage shortage) {
  if (shortage == v1::WorkerStatus::SHORTAGE_DISK) return v1::Job::DISK_FULL;
  return shortage == v1::WorkerStatus::SHORTAGE_MEMORY ? v1::Job::OUT_OF_MEMORY : v1::Job::SIMULATION;
}

void fail(v1::Job& job, v1::Job::Failure failure, const std::string& error) {
  job.set_state(v1::Job::FAILED);
  job.set_failure(failure);
  job.set_error(error);
}

}  // namespace

void pass_verdict(const JobFolder& folder, const std::optional<Ending>& ending, unsigned max_tries, QueueEntry& entry,
                  v1::Job& job) {
  const v1::WorkerStatus status = read_status(folder);
  const bool died = ending && status.outcome() == v1::WorkerStatus::OUTCOME_UNSPECIFIED;
  if (status.checkpoint_step() > entry.checkpoint_step) {
    entry.checkpoint_step = status.checkpoint_step();
    entry.deaths = 0;
  } else if (died) {
    ++entry.deaths;
  }
  apply_status(status, job);
  if (job.has_progress()) job.mutable_progress()->clear_seconds_left();

  if (status.outcome() == v1::WorkerStatus::OUTCOME_SUCCEEDED) {
    job.set_state(v1::Job::SUCCEEDED);
  } else if (status.outcome() == v1::WorkerStatus::OUTCOME_FAILED) {
    fail(job, failure_of(status.shortage()), status.error());
  } else if (entry.cancel_requested) {
    job.set_state(v1::Job::CANCELLED);
  } else if (ending && !ending->error.empty()) {
    fail(job, ending->cause == Ending::Cause::kOutOfMemory ? v1::Job::OUT_OF_MEMORY : v1::Job::CRASHED, ending->error);
  } else if (died && ending->cause == Ending::Cause::kDiskFull) {
    fail(job, v1::Job::DISK_FULL, "the disk is full; delete old jobs, or ask the server's admin for room");
  } else if (died && ending->cause == Ending::Cause::kOutOfMemory) {
    fail(job, v1::Job::OUT_OF_MEMORY,
         "the machine ran out of memory and killed the worker; use a smaller specimen, or ask the server's admin to "
         "lower --memory-mib so that fewer jobs run at once");
  } else if (is_out_of_time(entry)) {
    fail(job, v1::Job::TIME_LIMIT,
         fmt::format("the job reached its time limit of {:g} s; its results so far are kept", entry.time_limit));
  } else if (died && entry.deaths >= max_tries) {
    fail(job, v1::Job::CRASHED,
         fmt::format("gave up after {} {} without progress: {}", entry.deaths, entry.deaths == 1 ? "try" : "tries",
                     describe_crash(ending->words, folder.log())));
  } else {
    job.set_state(v1::Job::QUEUED);
  }
}

}  // namespace ldpm
