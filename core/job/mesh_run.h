#pragma once

#include "core/job/run.h"

namespace ldpm {

// Builds the mesostructure of a resolved job and writes it, with its sieve curve and a summary.
RunOutcome run_mesh_only(const v1::JobSpec& resolved, const JobFolder& folder, RunObserver& observer);

}  // namespace ldpm
