#include "server/service/fits/run_batch.h"

#include <algorithm>

#include "server/service/uploads/admission.h"

namespace ldpm {

RunBatch prepare_runs(const v1::FitPlan& plan, const v1::FitStep& step, const StagedJob& staging, const User& owner,
                      const ServerOptions& options) {
  v1::JobHeader header;
  header.set_threads(plan.threads());
  header.set_priority(plan.priority());
  header.set_time_limit_seconds(plan.time_limit_seconds());
  // The longest go first, so that no core waits for one at the end.
  std::vector sorted(step.runs().begin(), step.runs().end());
  std::ranges::stable_sort(sorted, std::greater(), [](const auto& run) { return run.estimate().cpu_seconds(); });
  RunBatch batch;
  for (const v1::FitStep::Run& run : sorted) {
    v1::Validation validation;
    *validation.mutable_resolved() = run.job();
    *validation.mutable_estimate() = run.estimate();
    batch.jobs.push_back(accept(validation, header, owner, options, run.test_name() + ": "));
    batch.folders.push_back(staging.make_job_folder(batch.folders.size(), run.job(), validation));
  }
  return batch;
}

}  // namespace ldpm
