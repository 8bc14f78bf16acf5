#include "server/scheduler/scheduler.h"

#include <utility>

#include "common/text.h"
#include "server/base/log.h"
#include "server/runner/job_files.h"
#include "server/scheduler/verdict.h"

namespace ldpm {
namespace {

using namespace std::chrono_literals;

// Folders are polled, since change notices do not cross a shared file system.
constexpr auto kFollowInterval = 20ms;
constexpr auto kRetryInterval = 1s;
// After measuring a job's folder, the scheduler leaves it alone for this many times as long as that took.
constexpr int kRestAfterMeasuring = 50;

// From SIGTERM to SIGKILL: time to write a checkpoint to a slow disk.
std::chrono::seconds grace_for(const QueueEntry& job) {
  return 5s + std::chrono::seconds(job.memory_bytes / 20'000'000);
}

double unix_seconds(std::chrono::system_clock::time_point time = std::chrono::system_clock::now()) {
  return std::chrono::duration<double>(time.time_since_epoch()).count();
}

// When a worker that nobody saw end was last at work.
double last_sign_of_life(const JobFolder& folder) {
  std::error_code missing;
  const auto time = std::filesystem::last_write_time(folder.status(), missing);
  return missing ? 0 : unix_seconds(std::chrono::file_clock::to_sys(time));
}

// A full disk, say, must not end the thread: the work is tried again.
bool attempt(const std::function<void()>& work) {
  try {
    work();
    return true;
  } catch (const std::exception& error) {
    log_error("the scheduler will try again", {{"error", error.what()}});
    return false;
  }
}

}  // namespace

Scheduler::Scheduler(const DataFolder& data, Store& store, Runner& runner, const ServerOptions& options)
    : data_(data),
      store_(store),
      runner_(runner),
      capacity_{options.cores, options.memory_mib << 20, options.max_job_cores},
      max_tries_(options.max_tries),
      disk_limits_(data, options),
      disk_census_(start_disk_census(data)) {
  for (const QueueEntry& entry : store_.running_jobs()) {
    if (auto run = runner_.recover(data_.job(entry.id))) {
      log_info("worker found again", {{"job", entry.id}});
      const std::uint64_t expected_bytes = peak_disk_bytes(store_.find_job(entry.id).value().estimate());
      active_.emplace(entry.id, ActiveJob{.entry = entry, .run = std::move(run), .expected_bytes = expected_bytes});
    } else {
      settle(entry, std::nullopt, last_sign_of_life(data_.job(entry.id)));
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
    cancel_locked({&id, 1});
    if (const auto active = active_.find(id); active != active_.end()) {
      active->second.when_ended.push_back(std::move(ended));
      return;
    }
  }
  ended();
}

void Scheduler::cancel_all(std::span<const std::uint64_t> ids) {
  const std::lock_guard lock(mutex_);
  cancel_locked(ids);
}

void Scheduler::cancel_locked(std::span<const std::uint64_t> ids) {
  store_.cancel_jobs(ids);
  for (const std::uint64_t id : ids) {
    if (const auto active = active_.find(id); active != active_.end()) {
      active->second.entry.cancel_requested = true;
    } else {
      data_.job(id).remove_checkpoints();
      data_.ledger().measure(id, data_.job(id));
      announce(id);
    }
  }
  queue_changed_ = true;
  wake_.notify_one();
}

v1::ServerLoad Scheduler::load() {
  v1::ServerLoad load;
  load.set_cores(capacity_.cores);
  load.set_memory_bytes(capacity_.memory_bytes);
  const std::lock_guard lock(mutex_);
  load.set_queued_jobs(store_.count_jobs(v1::Job::QUEUED));
  load.set_running_jobs(active_.size());
  for (const auto& [id, job] : active_) {
    load.set_used_cores(load.used_cores() + job.entry.granted_threads);
    load.set_reserved_memory_bytes(load.reserved_memory_bytes() + job.entry.memory_bytes);
  }
  return load;
}

void Scheduler::loop() {
  std::unique_lock lock(mutex_);
  for (;;) {
    if (stopping_ && runner_.outlives_server()) return;
    bool healthy = true;
    for (auto& [id, job] : active_) healthy &= attempt([this, &job = job] { follow(job); });
    std::erase_if(active_, [](const auto& item) { return !item.second.run; });
    if (!stopping_ && (queue_changed_ || (next_disk_retry_ && Clock::now() >= *next_disk_retry_))) {
      healthy &= attempt([&] {
        next_disk_retry_ = start_queued_jobs() ? std::nullopt : std::optional(Clock::now() + kRetryInterval);
      });
    }

    if (!outbox_.empty()) {
      const auto calls = std::exchange(outbox_, {});
      lock.unlock();
      for (const auto& call : calls) attempt(call);
      lock.lock();
    }
    if (stopping_ && active_.empty()) return;
    if (healthy && !next_disk_retry_ && active_.empty()) {
      wake_.wait(lock, [this] { return queue_changed_ || stopping_ || !outbox_.empty(); });
    } else {
      wake_.wait_for(lock, healthy && !active_.empty() ? kFollowInterval : kRetryInterval);
    }
  }
}

bool Scheduler::start_queued_jobs() {
  if (!data_.room().has_room()) return false;
  std::vector<QueueEntry> running;
  for (const auto& [id, job] : active_) running.push_back(job.entry);
  std::vector<QueueEntry> queue = store_.queued_jobs(capacity_.cores);
  std::map<std::string, std::string> reasons;
  bool has_launched = false;
  // A user who lacks disk leaves the queue, so as to hold up nobody else, and the choice is made again.
  for (bool chooses = true; std::exchange(chooses, false);) {
    for (const QueueEntry& entry : choose_jobs(queue, running, turns_, capacity_)) {
      v1::Job job = store_.find_job(entry.id).value();
      if (std::string reason = lack_of_disk(job, entry.owner); !reason.empty()) {
        if (reason != queue_reason(job.owner())) announce(entry.id);
        reasons.emplace(job.owner(), std::move(reason));
        std::erase_if(queue, [&](const QueueEntry& other) { return other.owner == entry.owner; });
        chooses = true;
        break;
      }
      launch(job, entry);
      has_launched = true;
      running.push_back(entry);
      std::erase_if(queue, [&](const QueueEntry& other) { return other.id == entry.id; });
    }
  }
  // A launch that fails frees its cores again.
  queue_changed_ = has_launched;
  const std::lock_guard lock(wait_reasons_mutex_);
  queue_reasons_ = std::move(reasons);
  return queue_reasons_.empty();
}

std::string Scheduler::lack_of_disk(const v1::Job& job, std::int64_t owner) const {
  const auto to_come = [](std::uint64_t expected, std::uint64_t written) {
    return expected - std::min(expected, written);
  };
  std::uint64_t bytes = to_come(peak_disk_bytes(job.estimate()), data_.ledger().written_by(job.id()));
  for (const auto& [id, other] : active_) {
    if (other.entry.owner == owner) bytes += to_come(other.expected_bytes, other.written_bytes);
  }
  return disk_limits_.user_excess(owner, bytes).empty() ? "" : kWaitsForDiskMessage;
}

void Scheduler::launch(v1::Job& job, QueueEntry entry) {
  const JobFolder folder = data_.job(entry.id);
  turns_[entry.owner] = ++launches_;
  entry.launch_time = unix_seconds();
  data_.ledger().enter(entry.id, entry.owner, folder);
  job.set_state(v1::Job::RUNNING);
  job.set_starts(job.starts() + 1);
  job.set_threads(entry.granted_threads);
  if (!job.has_start_time()) *job.mutable_start_time() = current_time();
  std::error_code ignored;
  std::filesystem::remove(folder.status(), ignored);  // The outcome of an earlier run.
  // Saved first, so that no worker runs unknown to the next server.
  save(job, entry);
  try {
    const Allowance allowance{entry.granted_threads, entry.memory_bytes, job.estimate().cpu_seconds(),
                              entry.checkpoint_step > 0};
    active_.emplace(entry.id, ActiveJob{.entry = entry,
                                        .run = runner_.start(folder, allowance),
                                        .expected_bytes = peak_disk_bytes(job.estimate())});
  } catch (const std::system_error& error) {
    job.set_state(v1::Job::FAILED);
    job.set_failure(error.code() == std::errc::no_space_on_device ? v1::Job::DISK_FULL : v1::Job::CRASHED);
    job.set_error(error.what());
    save(job, entry);
  }
}

// Resets job.run when there is no more to follow.
void Scheduler::follow(ActiveJob& job) {
  const JobFolder folder = data_.job(job.entry.id);
  const std::optional<Ending> ending = job.run->ending();
  // Time in another system's queue does not count.
  if (const auto seconds = job.run->seconds_run()) job.entry.launch_time = unix_seconds() - *seconds;
  set_wait_reason(job.entry.id, ending ? "" : job.run->wait_reason());
  if (ending) {
    // Ours may have lost the lock to a worker that the last server started just before it died.
    if (auto rival = runner_.adopt(folder)) {
      job.run = std::move(rival);
      job.kill_time.reset();
      job.disk_error.clear();
      return;
    }
    try {
      const bool is_blameless = job.kill_time || ending->cause == Ending::Cause::kUnseen;
      settle(job.entry, is_blameless ? std::nullopt : ending, unix_seconds(), job.disk_error);
    } catch (const std::exception&) {
      if (!stopping_) throw;  // Otherwise the next server settles the job from its folder.
    }
    outbox_.insert(outbox_.end(), job.when_ended.begin(), job.when_ended.end());
    job.run.reset();
    return;
  }

  if (job.kill_time) {
    if (Clock::now() > *job.kill_time) job.run->kill();
  } else if (stopping_ || job.entry.cancel_requested ||
             is_out_of_time(job.entry, unix_seconds() - job.entry.launch_time)) {
    job.run->interrupt();
    job.kill_time = Clock::now() + grace_for(job.entry);
  } else if (Clock::now() >= job.next_measuring) {
    hold_to_disk_limits(job);
  }

  std::error_code missing;
  const std::uintmax_t curve_bytes = std::filesystem::file_size(folder.curve(), missing);
  std::string status = read_status(folder).SerializeAsString();
  if (curve_bytes != job.seen_curve_bytes || status != job.seen_status) announce(job.entry.id);
  job.seen_curve_bytes = curve_bytes;
  job.seen_status = std::move(status);
}

void Scheduler::hold_to_disk_limits(ActiveJob& job) {
  const Clock::time_point start = Clock::now();
  const std::uint64_t id = job.entry.id;
  data_.ledger().measure(id, data_.job(id));
  // The quicker of two, since one may have been held up on a busy machine.
  const Clock::duration cost = Clock::now() - start;
  job.next_measuring = Clock::now() + kRestAfterMeasuring * std::min(cost, std::exchange(job.measuring_cost, cost));
  job.written_bytes = data_.ledger().written_by(id);
  job.disk_error = disk_limits_.job_excess(data_.ledger().taken_by_job(id));
  // A job that keeps within its estimate was promised that room when it started.
  if (job.disk_error.empty() && job.written_bytes > job.expected_bytes)
    job.disk_error = disk_limits_.user_excess(job.entry.owner, 0);
  if (job.disk_error.empty()) return;
  // It gets no grace, in which it would write a checkpoint and two more snapshots.
  job.run->kill();
  job.run->interrupt();  // Slurm heeds only this.
  job.kill_time = Clock::now();
}

std::string Scheduler::queue_reason(const std::string& owner) const {
  const std::lock_guard lock(wait_reasons_mutex_);
  const auto reason = queue_reasons_.find(owner);
  return reason == queue_reasons_.end() ? "" : reason->second;
}

std::string Scheduler::wait_reason(std::uint64_t id) const {
  const std::lock_guard lock(wait_reasons_mutex_);
  const auto reason = wait_reasons_.find(id);
  return reason == wait_reasons_.end() ? "" : reason->second;
}

void Scheduler::set_wait_reason(std::uint64_t id, const std::string& reason) {
  if (reason == wait_reason(id)) return;
  const std::lock_guard lock(wait_reasons_mutex_);
  wait_reasons_.erase(id);
  if (!reason.empty()) wait_reasons_.emplace(id, reason);
  announce(id);
}

void Scheduler::settle(QueueEntry entry, const std::optional<Ending>& ending, double end_time,
                       const std::string& disk_error) {
  v1::Job job = store_.find_job(entry.id).value();
  entry.seconds_run += std::max(0.0, end_time - entry.launch_time);
  pass_verdict(data_.job(entry.id), ending, max_tries_, entry, job);
  if (!disk_error.empty() && job.state() == v1::Job::QUEUED) {
    job.set_state(v1::Job::FAILED);
    job.set_failure(v1::Job::DISK_LIMIT);
    job.set_error("the job was stopped, and its results so far are kept: " + disk_error);
  }
  if (ending && entry.deaths > 0 && job.state() == v1::Job::QUEUED) {
    log_warning("worker died", {{"job", entry.id}, {"how", ending->words}});
  }
  save(job, entry);
}

void Scheduler::save(v1::Job& job, const QueueEntry& entry) {
  if (job.state() != v1::Job::QUEUED && job.state() != v1::Job::RUNNING) {
    *job.mutable_end_time() = current_time();
    data_.job(job.id()).remove_checkpoints();
  }
  if (job.state() != v1::Job::RUNNING) data_.ledger().measure(job.id(), data_.job(job.id()));
  try {
    store_.update_job(job, entry);
  } catch (const std::exception& error) {
    log_warning("giving up the disk reserve; no job starts until there is room for it", {{"error", error.what()}});
    data_.room().release_reserve();
    store_.update_job(job, entry);
  }
  if (job.state() == v1::Job::FAILED) {
    log_warning("job failed",
                {{"job", job.id()}, {"failure", v1::Job::Failure_Name(job.failure())}, {"error", job.error()}});
  } else {
    log_info("job " + lower_case(v1::Job::State_Name(job.state())), {{"job", job.id()}});
  }
  queue_changed_ = true;
  announce(job.id());
}

void Scheduler::announce(std::uint64_t id) {
  outbox_.emplace_back([this, id] { updates_.announce(id); });
}

}  // namespace ldpm
