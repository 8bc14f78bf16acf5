#pragma once

#include "core/output/deformation.h"
#include "core/output/grid.h"
#include "core/solver/model.h"

namespace ldpm {

// A facet is shown if it reaches either.
struct CrackThresholds {
  double opening = 0.001;  // mm
  double compaction = 0.001;
};

// The facets as triangles, with their crack opening, compaction and displacement.
void stream_cracks(const Model& model, const Deformation& state, const CrackThresholds& thresholds,
                   const PatchSink& sink);

}  // namespace ldpm
