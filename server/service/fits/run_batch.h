#pragma once

#include <vector>

#include "ldpm/v1/errands.pb.h"
#include "server/config/options.h"
#include "server/service/uploads/staged_job.h"
#include "server/store/store.h"

namespace ldpm {

// Runs of a fit that are ready for the store.
struct RunBatch {
  std::vector<Store::NewJob> jobs;
  std::vector<JobFolder> folders;
};

// They are not checked again: they differ from the plan's jobs only in numbers, and one that cannot run just fails.
RunBatch prepare_runs(const v1::FitPlan& plan, const v1::FitStep& step, const StagedJob& staging, const User& owner,
                      const ServerOptions& options);

}  // namespace ldpm
