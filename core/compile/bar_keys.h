#pragma once

#include "core/models/compiled_job.h"
#include "ldpm/v1/job.pb.h"

// The [[bars]] of a job.
namespace ldpm {

// The job's material must be resolved.
void resolve_bars(v1::JobSpec& job);

std::vector<BarRow> compile_bars(const v1::JobSpec& resolved);

}  // namespace ldpm
