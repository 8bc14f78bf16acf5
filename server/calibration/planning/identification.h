#pragma once

#include <string>
#include <vector>

#include "ldpm/v1/fit.pb.h"

namespace ldpm {

// The keys that the plan's tests identify, in the manner of Cusatis et al. 2011, part II. Its jobs are resolved.
std::vector<std::string> identified_parameters(const v1::FitPlan& plan, bool knows_modulus);

// The test that determines a key: "a hydrostatic test".
std::string test_for(const std::string& name);

// False where a run would be wasted.
bool can_feel(const v1::FitPlan::Test& test, const std::string& name);

// Keys whose effect on a test follows from one run. Multiplying all stress-like parameters by one factor multiplies
// the loads by it, and stretching all strains at the same stresses divides the modulus.
enum class Scaling { kNone, kStrength, kModulus };

Scaling scaling_of(const v1::FitPlan& plan, const v1::FitPlan::Test& test, const std::string& name);

}  // namespace ldpm
