#pragma once

#include <vector>

#include "core/models/common/specimen_spec.h"
#include "ldpm/v1/test.pb.h"

namespace ldpm {

// Those that the test gives, or else a rough likeness of a standard test's.
std::vector<v1::Stage> stages_of(const v1::Test& test);

// A rough count of the time steps that a resolved job will take.
double estimated_steps(const v1::JobSpec& job, const SpecimenPreview& specimen);

// The straight parts of its loading, of which each takes a step at least.
double ramp_count(const v1::JobSpec& job);

// A rough count of the rows of its curve, if it is not static.
double estimated_rows(const v1::JobSpec& job, const SpecimenPreview& specimen);

// That of SolverSettings.
double tolerance_of(const v1::JobSpec& job);

}  // namespace ldpm
