#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "common/job_folder.h"

namespace ldpm {

struct Ending {
  // kUnseen: it ended, or never began, while no server ran.
  enum class Cause { kUnknown, kDiskFull, kOutOfMemory, kRefused, kUnseen };

  // Worded to follow "the worker".
  std::string words;
  Cause cause = Cause::kUnknown;
  // The job's error, if the runner knows the cause and the remedy better than the scheduler.
  std::string error;
};

// A worker at work, wherever it runs. Dropping this object leaves the worker alone.
class Run {
 public:
  virtual ~Run() = default;

  // Empty while the worker lives. It must not block.
  virtual std::optional<Ending> ending() = 0;
  // How long it has been at work, if that is not simply the time since its launch.
  virtual std::optional<double> seconds_run() const { return std::nullopt; }
  // What holds it up, if anything.
  virtual std::string wait_reason() const { return ""; }
  // Asks the worker to write what it has and exit.
  virtual void interrupt() = 0;
  virtual void kill() = 0;
};

struct Allowance {
  unsigned threads;
  std::uint64_t estimated_bytes;
  double estimated_cpu_seconds;
  bool has_checkpoint = false;
};

// Starts and finds workers. What a worker achieved is read from its job folder, never from here.
class Runner {
 public:
  virtual ~Runner() = default;

  virtual std::unique_ptr<Run> start(const JobFolder& folder, const Allowance& allowance) = 0;
  // The live worker that an earlier server started on this folder, or null.
  virtual std::unique_ptr<Run> adopt(const JobFolder& folder) = 0;
  // For a job that the last server left running. Null if its folder can be judged at once.
  virtual std::unique_ptr<Run> recover(const JobFolder& folder) { return adopt(folder); }
  // Whether workers should go on when the server stops.
  virtual bool outlives_server() const { return false; }
};

// How to start the worker program.
struct WorkerCommand {
  std::filesystem::path program;
  std::optional<double> checkpoint_seconds;

  std::vector<std::string> words_for(const JobFolder& folder, unsigned threads) const {
    std::vector<std::string> words{program, folder.root, "--threads", std::to_string(threads)};
    if (checkpoint_seconds) words.insert(words.end(), {"--checkpoint-seconds", std::to_string(*checkpoint_seconds)});
    return words;
  }
};

}  // namespace ldpm
