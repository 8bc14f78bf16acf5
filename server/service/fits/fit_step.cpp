#include "server/service/fits/fit_step.h"

#include <cstdint>
#include <vector>

#include "common/errands.h"
#include "server/base/clock.h"
#include "server/base/log.h"
#include "server/service/errands/errand.h"
#include "server/service/fits/run_batch.h"
#include "server/service/uploads/admission.h"

namespace ldpm {

StepResult step_fit(const v1::Fit& head, const User& owner, bool may_rerun, const std::function<void()>& confirm,
                    const DataFolder& data, Store& store, const ServerOptions& options) {
  // A step goes through the whole search again, with all its runs.
  constexpr Errand kStep{errands::kStepFit, "a step of the search", 10};
  data.room().require_room();
  const std::vector<std::uint64_t> runs = store.runs_of_fit(head.id());
  v1::FitHistory history;
  // The search would take these for a fault of their material.
  std::vector<std::uint64_t> lost;
  for (const std::uint64_t id : runs) {
    const v1::Job job = store.find_job(id).value_or(v1::Job());
    if (job.failure() == v1::Job::DISK_LIMIT) throw ServiceError(kOverLimit, job.error());
    if (job.failure() == v1::Job::DISK_FULL) lost.push_back(id);
    v1::FitHistory::Run& run = *history.add_runs();
    run.set_folder(data.job(id).root);
    if (job.state() != v1::Job::SUCCEEDED) run.set_error(job.error().empty() ? "it was cancelled" : job.error());
  }
  if (!lost.empty()) {
    if (!may_rerun) return StepResult::kRunsStayLost;
    store.queue_runs_again(head.id(), lost);
    log_info("runs that met a full disk are queued again", {{"fit", head.id()}, {"runs", lost.size()}});
    return StepResult::kLostRunsQueued;
  }

  *history.mutable_plan() = store.plan_of_fit(head.id());
  StagedJob staging(data, 0, confirm);
  auto step = ask_worker<v1::FitStep>(kStep, history.SerializeAsString(), staging, options);
  if (!step.runs().empty()) staging.link_inputs_of(data.job(runs.at(0)));
  const RunBatch batch = prepare_runs(history.plan(), step, staging, owner, options);
  v1::Fit& fit = *step.mutable_report();
  fit.set_id(head.id());
  fit.set_owner(head.owner());
  if (step.runs().empty()) *fit.mutable_end_time() = current_time();
  if (store.update_fit(fit, batch.jobs, placing(batch.folders, staging, data)) && fit.has_end_time())
    log_info("fit ended", {{"fit", fit.id()}, {"state", v1::Fit::State_Name(fit.state())}});
  return StepResult::kAdvanced;
}

}  // namespace ldpm
