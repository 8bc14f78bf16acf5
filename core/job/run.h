#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "common/job_folder.h"
#include "spec/messages.h"

namespace ldpm {

// Whoever runs a job follows it, and may stop it, through this.
class RunObserver {
 public:
  virtual ~RunObserver() = default;
  virtual void begin_phase(const char* phase) = 0;
  // Called after every step. Returns false to stop the run.
  virtual bool proceed(double fraction, std::uint64_t steps) = 0;
};

struct RunOutcome {
  bool finished = false;
  std::string error;  // empty unless the run failed
  std::vector<std::string> warnings;
};

// Runs a job and writes its results. A run that is stopped or goes unstable keeps the results so far.
RunOutcome run_job(const v1::JobSpec& spec, const JobFolder& folder, RunObserver& observer);

}  // namespace ldpm
