#pragma once

#include <optional>
#include <string>

#include "ldpm/v1/fit.pb.h"

// How the measured curves of one test stand to each other.
namespace ldpm {

// Whether a curve ends before its peak, though another of the test reaches one.
bool stops_early(const v1::FitPlan::Test& test, int curve);

// A warning if the curves are too far apart to be of one concrete, so that no material can be said to match them.
std::optional<std::string> disagreement_in(const v1::FitPlan::Test& test, const v1::Fit::Test& shown);

}  // namespace ldpm
