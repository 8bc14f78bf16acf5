#pragma once

#include "core/models/compiled_job.h"

namespace ldpm {

// Tries the test on the skin of a specimen that is too large to mesh for a check. A fault is only a warning, since the
// skin's nodes are not the mesh's.
Notices foreseen_failure(const CompiledJob& job);

}  // namespace ldpm
