#pragma once

#include "core/models/common/estimate.h"

namespace ldpm {

// Of the result files of a job, without its inputs. See "The size of results" in docs/performance.md.
double estimated_result_bytes(const Needs& needs, const SpecimenPreview& specimen, const CompiledJob& job);

}  // namespace ldpm
