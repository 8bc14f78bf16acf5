#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "server/base/clock.h"
#include "server/runner/runner.h"
#include "server/runner/slurm_commands.h"
#include "server/runner/slurm_options.h"

namespace ldpm {

// Hands each job to Slurm. Slurm is asked only about the jobs in its queue, as it may keep no accounts. Its commands
// can take long, so they run on a thread of their own.
//
// A batch job is known by a name that follows from its folder. So there is no id to lose in a crash.
class SlurmRunner : public Runner {
 public:
  // Throws if an option cannot be used, or Slurm does not answer.
  SlurmRunner(WorkerCommand worker, const std::vector<std::string>& options);
  ~SlurmRunner() override;

  std::unique_ptr<Run> start(const JobFolder& folder, const Allowance& allowance) override;
  std::unique_ptr<Run> adopt(const JobFolder& folder) override;
  std::unique_ptr<Run> recover(const JobFolder& folder) override;
  bool outlives_server() const override { return true; }

 private:
  class BatchJob;
  struct Ticket;

  // Spaces out the tries of a command that keeps failing.
  struct BackOff {
    bool is_over() const { return Clock::now() >= until; }
    void lengthen();

    std::chrono::seconds pause{0};
    Clock::time_point until;
  };

  std::unique_ptr<Run> follow(const JobFolder& folder, std::optional<Allowance> allowance);

  // The rest runs on the runner's thread.
  void loop();
  void poll(std::vector<std::shared_ptr<Ticket>> tickets);
  void tend(Ticket& ticket, const SlurmJob* listed);
  void observe(Ticket& ticket, const SlurmJob& listed);
  void submit(Ticket& ticket);
  CommandResult submit_within_time_limit(const Ticket& ticket);
  void conclude(Ticket& ticket, const SlurmJob* listed);

  const WorkerCommand worker_;
  const SlurmOptions options_;
  const SlurmCommands slurm_;

  // Only for the runner's thread.
  BackOff refusals_;
  std::string last_silence_;
  std::optional<std::int64_t> most_minutes_;

  std::mutex mutex_;
  std::condition_variable wake_;
  SlurmQueue queue_;
  std::vector<std::shared_ptr<Ticket>> tickets_;
  bool has_news_ = false;
  std::atomic<bool> stopping_ = false;
  std::thread thread_;
};

}  // namespace ldpm
