#pragma once

#include "core/elements/facets/crack_patch.h"
#include "core/output/deformation.h"
#include "core/solvers/structure.h"

namespace ldpm {

// The facets as triangles, with their crack opening, compaction and displacement.
void stream_cracks(const Model& model, const Deformation& state, const CrackThresholds& thresholds,
                   const PatchSink& sink);

}  // namespace ldpm
