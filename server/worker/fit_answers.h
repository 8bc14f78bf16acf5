#pragma once

#include <filesystem>

#include "ldpm/v1/errands.pb.h"

namespace ldpm {

// Both throw InputError.
v1::PlannedFit plan_with_first_step(const v1::FitSpec& fit, const std::filesystem::path& inputs);
v1::FitStep next_step(const v1::FitHistory& history);

}  // namespace ldpm
