#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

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
  // Asks the worker to write what it has and exit.
  virtual void interrupt() = 0;
  virtual void kill() = 0;
};

// Starts and finds workers. What a worker achieved is read from its job folder, never from here.
class Runner {
 public:
  virtual ~Runner() = default;

  virtual std::unique_ptr<Run> start(const JobFolder& folder, unsigned threads, std::uint64_t estimated_bytes) = 0;
  // The live worker that an earlier server started on this folder, or null.
  virtual std::unique_ptr<Run> adopt(const JobFolder& folder) = 0;
};

}  // namespace ldpm
