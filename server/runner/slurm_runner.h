#pragma once

#include <condition_variable>
#include <map>
#include <mutex>
#include <thread>

#include "server/runner/runner.h"

namespace ldpm {

// Hands each job to Slurm. Slurm is asked only whether a job is still there, as it may keep no accounts. Its commands
// can take long, so they run on a thread of their own.
//
// A batch job is known by a name that follows from its folder. So there is no id to lose in a crash.
class SlurmRunner : public Runner {
 public:
  // Throws if Slurm does not answer.
  SlurmRunner(WorkerCommand worker, std::vector<std::string> options);
  ~SlurmRunner() override;

  std::unique_ptr<Run> start(const JobFolder& folder, const Allowance& allowance) override;
  std::unique_ptr<Run> adopt(const JobFolder& folder) override;
  bool outlives_server() const override { return true; }

 private:
  class BatchJob;

  // Of each batch job of ours that squeue lists, by name. A live one hides those that have ended.
  using States = std::map<std::string, std::string>;

  struct Ticket {
    std::vector<std::string> submission;  // until Slurm has it
    bool wants_cancel = false;
    std::optional<Ending> ending;
  };

  static std::optional<States> ask_states(std::string& error);
  void loop();
  void tend(const std::string& name, const States& states, std::unique_lock<std::mutex>& lock);

  const WorkerCommand worker_;
  const std::vector<std::string> options_;
  std::mutex mutex_;
  std::condition_variable wake_;
  States states_;
  std::map<std::string, Ticket> tickets_;
  bool has_news_ = false;
  bool stopping_ = false;
  std::thread thread_;
};

}  // namespace ldpm
