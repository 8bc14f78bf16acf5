#pragma once

#include <filesystem>

#include "ldpm/v1/errands.pb.h"
#include "ldpm/v1/tables.pb.h"

// The answers to the errands for fits, predictions and tables. They throw InputError.
namespace ldpm {

v1::PlannedFit plan_with_first_step(const v1::FitSpec& fit, const std::filesystem::path& inputs);
v1::FitStep next_step(const v1::FitHistory& history);

v1::DrawnRuns draw_runs(const v1::StudyPlan& plan, const std::filesystem::path& inputs);
v1::MeasuredTable read_table(const v1::ReadTableRequest& request);

}  // namespace ldpm
