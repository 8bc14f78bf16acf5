#pragma once

#include "core/job/specimen_spec.h"

namespace ldpm {

// A rough count of the time steps that a resolved job will take.
double estimated_steps(const v1::JobSpec& job, const SpecimenPreview& specimen);

}  // namespace ldpm
