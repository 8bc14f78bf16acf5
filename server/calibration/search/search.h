#pragma once

#include <functional>
#include <vector>

#include "server/calibration/search/outcome.h"

namespace ldpm {

struct PlannedRun {
  int test;
  v1::JobSpec job;
};

struct FitProgress {
  v1::Fit report;
  std::vector<PlannedRun> next;  // empty once the fit has ended
};

// The outcome of a run that has ended, or null. It must stay where it is.
using OutcomeLookup = std::function<const Outcome*(const PlannedRun&)>;

// Goes through the search from its start, until it needs runs that have not been made. So the runs are a fit's whole
// state, and it comes to the same result whenever and wherever they were made. It asks for at most max_runs. Throws
// InputError if the plan cannot be searched.
FitProgress advance(const v1::FitPlan& plan, const OutcomeLookup& outcome_of);

// Fills in the estimates of the plan's start. Throws InputError if its max_runs cannot be enough, or no run could
// tell anything of its parameters.
void estimate_runs(v1::FitPlan& plan);

}  // namespace ldpm
