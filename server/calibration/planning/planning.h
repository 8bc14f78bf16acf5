#pragma once

#include <filesystem>
#include <functional>

#include "ldpm/v1/fit.pb.h"

namespace ldpm {

// Resolves and estimates a job, as a worker does.
using JobCheck = std::function<v1::Validation(const v1::JobSpec&)>;

// Reads the measurements in `inputs`, checks the jobs, and settles what is fitted and from where. `fit` meets its
// schema. Throws InputError.
v1::FitPlan plan_fit(const v1::FitSpec& fit, const std::filesystem::path& inputs, const JobCheck& check);

}  // namespace ldpm
