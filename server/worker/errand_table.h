#pragma once

#include <span>
#include <string>

#include "common/job_folder.h"

namespace ldpm {

// The worker's side of common/errands.h.
struct WorkerErrand {
  const char* flag;
  const char* help;
  std::string (*answer)(const JobFolder&);
};

std::span<const WorkerErrand> worker_errands();

// Writes the answer or the refusal, and returns the exit code.
int run_errand(const WorkerErrand& errand, const JobFolder& folder);

}  // namespace ldpm
