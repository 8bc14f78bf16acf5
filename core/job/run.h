#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "common/job_folder.h"
#include "common/results/notices.h"
#include "ldpm/v1/folder.pb.h"

namespace ldpm {

// Whoever runs a job follows it, and may stop it, through this.
class RunObserver {
 public:
  virtual ~RunObserver() = default;
  virtual void begin_phase(const char* phase) = 0;
  virtual void checkpoint_holds(std::uint64_t step) = 0;
  virtual void note(const std::string& message) = 0;
  // Called after every step. Returns false to stop the run.
  virtual bool proceed(double fraction, std::uint64_t steps) = 0;
};

struct RunOutcome {
  bool finished = false;
  std::string error;  // empty unless the run failed
  Notices notices;
};

// Runs a job and writes its results. A run that is stopped or goes unstable keeps the results so far.
//
// It goes on from the folder's checkpoint, if there is one. It saves one when it is stopped, and every
// `checkpoint_seconds`; left out, that is as often as costs 2% of the time, and at most every 2 s.
RunOutcome run_job(const v1::WorkOrder& order, const JobFolder& folder, RunObserver& observer,
                   std::optional<double> checkpoint_seconds);

}  // namespace ldpm
