#pragma once

#include <condition_variable>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "server/base/clock.h"
#include "server/config/options.h"
#include "server/runner/runner.h"
#include "server/scheduler/disk_limits.h"
#include "server/scheduler/job_updates.h"
#include "server/scheduler/policy.h"
#include "server/store/data_folder.h"
#include "server/store/disk_census.h"
#include "server/store/store.h"

namespace ldpm {

// Starts queued jobs and follows their workers, on one thread. Every change of a job's state is made here.
class Scheduler {
 public:
  // Takes over the jobs that the last server left running.
  Scheduler(const DataFolder& data, Store& store, Runner& runner, const ServerOptions& options);
  ~Scheduler() { stop(); }

  void start();
  // Interrupts the workers and waits for them, unless they outlive the server. Their jobs go back to the queue.
  void stop();

  void notice_new_job();
  // Calls `ended`, on any thread, once the job has ended and its worker has written what it had.
  void cancel(std::uint64_t id, std::function<void()> ended);
  // Does not wait for the workers.
  void cancel_all(std::span<const std::uint64_t> ids);

  v1::ServerLoad load();
  // What holds up a job that has been launched; empty if nothing does.
  std::string wait_reason(std::uint64_t id) const;
  // What holds up the queued jobs of the user with this name; empty if they only wait for their turn.
  std::string queue_reason(const std::string& owner) const;
  JobUpdates& updates() { return updates_; }
  const DiskLimits& disk_limits() const { return disk_limits_; }

 private:
  struct ActiveJob {
    QueueEntry entry;
    std::unique_ptr<Run> run;
    // Set once the worker has been interrupted.
    std::optional<Clock::time_point> kill_time;
    std::string seen_status;
    std::uintmax_t seen_curve_bytes = 0;
    std::vector<std::function<void()>> when_ended;
    // What it is expected to write, and has written.
    std::uint64_t expected_bytes = 0;
    std::uint64_t written_bytes = 0;
    Clock::time_point next_measuring;
    Clock::duration measuring_cost{};
    // Set once the worker has been killed for a limit of disk.
    std::string disk_error;
  };

  void loop();
  // False if any job is held up for lack of disk.
  bool start_queued_jobs();
  // Why the job must wait for disk; empty if it need not.
  std::string lack_of_disk(const v1::Job& job, std::int64_t owner) const;
  void launch(v1::Job& job, QueueEntry entry);
  void cancel_locked(std::span<const std::uint64_t> ids);
  void follow(ActiveJob& job);
  void hold_to_disk_limits(ActiveJob& job);
  void set_wait_reason(std::uint64_t id, const std::string& reason);
  // `ending` is empty if nobody saw the worker end, or if it was told to.
  void settle(QueueEntry entry, const std::optional<Ending>& ending, double end_time,
              const std::string& disk_error = "");
  void save(v1::Job& job, const QueueEntry& entry);
  void announce(std::uint64_t id);

  const DataFolder& data_;
  Store& store_;
  Runner& runner_;
  const Capacity capacity_;
  const unsigned max_tries_;
  const DiskLimits disk_limits_;
  const std::jthread disk_census_;
  JobUpdates updates_;

  // Apart from the rest, so that reading a job never waits for the scheduler's disk.
  mutable std::mutex wait_reasons_mutex_;
  std::map<std::uint64_t, std::string> wait_reasons_;
  std::map<std::string, std::string> queue_reasons_;

  std::mutex mutex_;
  std::condition_variable wake_;
  std::map<std::uint64_t, ActiveJob> active_;
  Turns turns_;
  std::uint64_t launches_ = 0;
  // Calls to others, which the thread makes once it has let go of the mutex.
  std::vector<std::function<void()>> outbox_;
  // Set while a job waits for disk, since nothing tells us when there is more.
  std::optional<Clock::time_point> next_disk_retry_;
  bool queue_changed_ = true;
  bool stopping_ = false;
  std::thread thread_;
};

}  // namespace ldpm
