#include "server/scheduler/scheduler.h"

#include <fmt/core.h>

#include <utility>

#include "common/text.h"
#include "ldpm/v1/folder.pb.h"
#include "ldpm/v1/service.pb.h"
#include "server/clock.h"
#include "server/log.h"
#include "server/scheduler/job_files.h"
#include "server/scheduler/policy.h"

namespace ldpm {
namespace {

using namespace std::chrono_literals;

// Folders are polled, since change notices do not cross a shared file system.
constexpr auto kFollowInterval = 20ms;
constexpr auto kRetryInterval = 1s;
// From SIGTERM to SIGKILL.
constexpr auto kGrace = 5s;

v1::Job::State state_after(v1::WorkerStatus::Outcome outcome, bool cancelled, bool crashed) {
  if (outcome == v1::WorkerStatus::OUTCOME_SUCCEEDED) return v1::Job::SUCCEEDED;
  if (outcome == v1::WorkerStatus::OUTCOME_FAILED) return v1::Job::FAILED;
  if (cancelled) return v1::Job::CANCELLED;
  return outcome == v1::WorkerStatus::OUTCOME_UNSPECIFIED && crashed ? v1::Job::FAILED : v1::Job::QUEUED;
}

// A full disk, say, must not end the thread: the work is tried again.
bool attempt(const std::function<void()>& work) {
  try {
    work();
    return true;
  } catch (const std::exception& error) {
    log_error(error.what());
    return false;
  }
}

}  // namespace

Scheduler::Scheduler(const DataFolder& data, Store& store, Runner& runner, unsigned cores)
    : data_(data), store_(store), runner_(runner), cores_(cores) {
  for (const QueueEntry& entry : store_.running_jobs()) {
    if (auto run = runner_.adopt(data_.job(entry.id))) {
      log_info(fmt::format("job {} still has its worker", entry.id));
      active_.emplace(entry.id, ActiveJob{entry, std::move(run)});
    } else {
      settle(entry, std::nullopt);
    }
  }
}

void Scheduler::start() { thread_ = std::thread(&Scheduler::loop, this); }

void Scheduler::stop() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  wake_.notify_one();
  if (thread_.joinable()) thread_.join();
}

void Scheduler::notice_new_job() {
  const std::lock_guard lock(mutex_);
  queue_changed_ = true;
  wake_.notify_one();
}

void Scheduler::cancel(std::uint64_t id, std::function<void()> ended) {
  {
    const std::lock_guard lock(mutex_);
    wake_.notify_one();
    if (const auto active = active_.find(id); active != active_.end()) {
      store_.request_cancel(id);
      active->second.entry.cancel_requested = true;
      active->second.when_ended.push_back(std::move(ended));
      return;
    }
    if (v1::Job job = store_.find_job(id).value(); !job.has_end_time()) {
      job.set_state(v1::Job::CANCELLED);
      save(job);
    }
  }
  ended();
}

void Scheduler::loop() {
  std::unique_lock lock(mutex_);
  for (;;) {
    bool healthy = true;
    for (auto& [id, job] : active_) healthy &= attempt([this, &job = job] { follow(job); });
    std::erase_if(active_, [](const auto& item) { return !item.second.run; });
    if (queue_changed_ && !stopping_) healthy &= attempt([this] { start_queued_jobs(); });

    if (!outbox_.empty()) {
      const auto calls = std::exchange(outbox_, {});
      lock.unlock();
      for (const auto& call : calls) attempt(call);
      lock.lock();
    }
    if (stopping_ && active_.empty()) return;
    if (healthy && active_.empty()) {
      wake_.wait(lock, [this] { return queue_changed_ || stopping_ || !outbox_.empty(); });
    } else {
      wake_.wait_for(lock, healthy ? kFollowInterval : kRetryInterval);
    }
  }
}

void Scheduler::start_queued_jobs() {
  unsigned free_cores = cores_;
  for (const auto& [id, job] : active_) free_cores -= std::min(free_cores, job.entry.granted_threads);
  const std::vector<QueueEntry> chosen = choose_jobs(store_.queued_jobs(free_cores), free_cores, cores_);
  for (const QueueEntry& entry : chosen) launch(entry);
  // A launch that fails frees its cores again.
  queue_changed_ = !chosen.empty();
}

void Scheduler::launch(const QueueEntry& entry) {
  const JobFolder folder = data_.job(entry.id);
  v1::Job job = store_.find_job(entry.id).value();
  try {
    std::filesystem::remove(folder.status());  // The outcome of an earlier run.
    job.set_state(v1::Job::RUNNING);
    *job.mutable_start_time() = current_time();
    // Saved first, so that no worker runs unknown to the next server.
    save(job, entry.granted_threads);
    active_.emplace(entry.id, ActiveJob{entry, runner_.start(folder, entry.granted_threads)});
  } catch (const std::exception& error) {
    job.set_state(v1::Job::FAILED);
    job.set_error(error.what());
    save(job);
  }
}

// Resets job.run when there is no more to follow.
void Scheduler::follow(ActiveJob& job) {
  const JobFolder folder = data_.job(job.entry.id);
  if (const std::optional<std::string> ending = job.run->ending()) {
    // Ours may have lost the lock to a worker that the last server started just before it died.
    if (auto rival = runner_.adopt(folder)) {
      job.run = std::move(rival);
      job.kill_time.reset();
      return;
    }
    try {
      settle(job.entry, job.kill_time ? std::nullopt : ending);
    } catch (const std::exception&) {
      if (!stopping_) throw;  // Otherwise the next server settles the job from its folder.
    }
    outbox_.insert(outbox_.end(), job.when_ended.begin(), job.when_ended.end());
    job.run.reset();
    return;
  }

  if (job.kill_time) {
    if (Clock::now() > *job.kill_time) job.run->kill();
  } else if (stopping_ || job.entry.cancel_requested) {
    job.run->interrupt();
    job.kill_time = Clock::now() + kGrace;
  }

  std::error_code missing;
  const std::uintmax_t curve_bytes = std::filesystem::file_size(folder.curve(), missing);
  std::string status = read_status(folder).SerializeAsString();
  if (curve_bytes != job.seen_curve_bytes || status != job.seen_status) announce(job.entry.id);
  job.seen_curve_bytes = curve_bytes;
  job.seen_status = std::move(status);
}

void Scheduler::settle(const QueueEntry& entry, const std::optional<std::string>& ending) {
  const JobFolder folder = data_.job(entry.id);
  const v1::WorkerStatus status = read_status(folder);
  v1::Job job = store_.find_job(entry.id).value();
  job.set_state(state_after(status.outcome(), entry.cancel_requested, ending.has_value()));
  if (job.state() == v1::Job::QUEUED) {
    job.clear_start_time();
  } else {
    apply_status(status, job);
    if (job.has_progress()) job.mutable_progress()->clear_seconds_left();
  }
  if (job.state() == v1::Job::FAILED) {
    const bool explained = status.outcome() == v1::WorkerStatus::OUTCOME_FAILED;
    job.set_error(explained ? status.error() : describe_crash(ending.value(), folder.log()));
  }
  save(job);
}

void Scheduler::save(v1::Job& job, unsigned granted_threads) {
  if (job.state() != v1::Job::QUEUED && job.state() != v1::Job::RUNNING) *job.mutable_end_time() = current_time();
  store_.update_job(job, granted_threads);
  log_info(fmt::format("job {} {}{}{}", job.id(), lower_case(v1::Job::State_Name(job.state())),
                       job.error().empty() ? "" : ": ", job.error()));
  queue_changed_ = true;
  announce(job.id());
}

void Scheduler::announce(std::uint64_t id) {
  outbox_.emplace_back([this, id] { updates_.announce(id); });
}

}  // namespace ldpm
