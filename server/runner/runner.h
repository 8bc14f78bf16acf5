#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "common/job_folder.h"

namespace ldpm {

struct Ending {
  enum class Cause { kUnknown, kDiskFull, kOutOfMemory };

  // Worded to follow "the worker".
  std::string words;
  Cause cause = Cause::kUnknown;
};

// A worker at work, wherever it runs. Dropping this object leaves the worker alone.
class Run {
 public:
  virtual ~Run() = default;

  // Empty while the worker lives. It must not block.
  virtual std::optional<Ending> ending() = 0;
  // Whether it is still in another system's queue.
  virtual bool is_waiting() const { return false; }
  // Asks the worker to write what it has and exit.
  virtual void interrupt() = 0;
  virtual void kill() = 0;
};

struct Allowance {
  unsigned threads;
  std::uint64_t estimated_bytes;
  double estimated_cpu_seconds;
};

// Starts and finds workers. What a worker achieved is read from its job folder, never from here.
class Runner {
 public:
  virtual ~Runner() = default;

  virtual std::unique_ptr<Run> start(const JobFolder& folder, const Allowance& allowance) = 0;
  // The live worker that an earlier server started on this folder, or null.
  virtual std::unique_ptr<Run> adopt(const JobFolder& folder) = 0;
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
