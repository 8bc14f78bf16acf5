#pragma once

#include "ldpm/v1/fit.pb.h"

namespace ldpm {

// Has the test's job go as far as its measurements need, stop there, and save only its curve and summary.
void limit_run(v1::FitPlan::Test& test, const v1::Fit::Test& shown);

}  // namespace ldpm
