#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "server/runner/process.h"
#include "server/runner/slurm_options.h"

namespace ldpm {

// A batch job as squeue lists it.
struct SlurmJob {
  std::string state;
  std::optional<std::int64_t> seconds_run;  // Not counting the time pending or suspended.
  std::string reason;

  bool has_ended() const;
};

// By name. A live job hides those of its name that have ended.
using SlurmQueue = std::map<std::string, SlurmJob>;

enum class Refusal {
  kPassing,  // The same command may work later.
  kTooLong,  // It may work with a shorter time limit.
  kFinal
};

Refusal kind_of_refusal(const std::string& errors);

// What a failed command said, as one line of UTF-8.
std::string complaint_of(const CommandResult& result);

// Runs Slurm's commands, all on the same clusters, and free of the variables that would change what they do. Each may
// take minutes.
class SlurmCommands {
 public:
  explicit SlurmCommands(const SlurmOptions& options);

  // This user's jobs. Sets `error` if there is no answer.
  std::optional<SlurmQueue> queue(std::string& error) const;
  // The longest time limit that one of the jobs' partitions allows; kNoTimeLimit if Slurm does not say.
  std::int64_t most_minutes() const;
  CommandResult submit(const std::vector<std::string>& arguments) const { return run("sbatch", arguments); }
  CommandResult cancel(const std::string& name) const { return run("scancel", {"--user=" + user_, "--name=" + name}); }

 private:
  CommandResult run(const char* program, const std::vector<std::string>& arguments) const;

  std::string user_;
  std::string clusters_;
  std::string partitions_;
  std::vector<std::string> unwanted_variables_;
};

}  // namespace ldpm
