#include "server/worker/answers.h"

#include <fstream>
#include <map>
#include <string>
#include <utility>

#include "common/job_folder.h"
#include "core/job/validate.h"
#include "ldpm/v1/folder.pb.h"
#include "server/calibration/planning/planning.h"
#include "server/calibration/search/search.h"

namespace ldpm {
namespace {

v1::FitStep step_of(const v1::FitPlan& plan, const OutcomeLookup& outcome_of) {
  FitProgress progress = advance(plan, outcome_of);
  v1::FitStep step;
  *step.mutable_report() = std::move(progress.report);
  for (PlannedRun& planned : progress.next) {
    v1::FitStep::Run& run = *step.add_runs();
    run.set_test_name(plan.start().tests(planned.test).name());
    *run.mutable_job() = std::move(planned.job);
    *run.mutable_estimate() = plan.tests(planned.test).estimate();
  }
  return step;
}

}  // namespace

v1::PlannedFit plan_with_first_step(const v1::FitSpec& fit, const std::filesystem::path& inputs) {
  std::map<std::string, v1::Validation> verdicts;  // by serialized job, since many tests may share one
  const JobCheck check = [&](const v1::JobSpec& job) {
    const auto [known, is_new] = verdicts.try_emplace(job.SerializeAsString());
    if (is_new) known->second = validate(job, inputs);
    return known->second;
  };
  v1::PlannedFit planned;
  *planned.mutable_plan() = plan_fit(fit, inputs, check);
  *planned.mutable_first_step() = step_of(planned.plan(), [](const PlannedRun&) { return nullptr; });
  return planned;
}

v1::FitStep next_step(const v1::FitHistory& history) {
  std::map<std::string, const v1::FitHistory::Run*> runs;  // by serialized job
  for (const v1::FitHistory::Run& run : history.runs()) {
    v1::WorkOrder order;
    std::ifstream file(JobFolder{run.folder()}.order(), std::ios::binary);
    // A run whose order is lost is made again.
    if (file && order.ParseFromIstream(&file)) runs[order.spec().SerializeAsString()] = &run;
  }
  std::map<std::pair<int, const v1::FitHistory::Run*>, Outcome> outcomes;  // by test and run
  return step_of(history.plan(), [&](const PlannedRun& planned) -> const Outcome* {
    const auto made = runs.find(planned.job.SerializeAsString());
    if (made == runs.end()) return nullptr;
    const v1::FitHistory::Run& run = *made->second;
    const auto [known, is_new] = outcomes.try_emplace({planned.test, &run}, Outcome{.error = run.error()});
    if (is_new && run.error().empty())
      known->second = read_outcome(JobFolder{run.folder()}.results(), history.plan().start().tests(planned.test));
    return &known->second;
  });
}

}  // namespace ldpm
