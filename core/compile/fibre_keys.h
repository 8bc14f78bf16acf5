#pragma once

#include "core/models/compiled_job.h"
#include "ldpm/v1/job.pb.h"

// The [[fibres]] of a job.
namespace ldpm {

void resolve_fibres(v1::JobSpec& job);

std::vector<FibreSpec> compile_fibres(const v1::JobSpec& resolved);

}  // namespace ldpm
