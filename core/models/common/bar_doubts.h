#pragma once

#include "core/models/compiled_job.h"

namespace ldpm {

// Bars that cannot be built as they are drawn: those that overlap, lie on a face, or are anchored in the air. It needs
// no mesh.
Notices bar_doubts(const CompiledJob& job);

}  // namespace ldpm
