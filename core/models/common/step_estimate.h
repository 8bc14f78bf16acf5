#pragma once

#include "core/models/common/specimen_spec.h"

namespace ldpm {

// A rough count of the time steps that a resolved job will take.
double estimated_steps(const v1::JobSpec& job, const SpecimenPreview& specimen);

// The straight parts of its loading, of which each takes a step at least.
double ramp_count(const v1::JobSpec& job);

// A rough count of the rows of its curve, if it is not static.
double estimated_rows(const v1::JobSpec& job, const SpecimenPreview& specimen);

// That of SolverSettings.
double tolerance_of(const v1::JobSpec& job);

}  // namespace ldpm
