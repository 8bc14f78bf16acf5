#pragma once

#include <span>

#include "core/geometry/mesostructure.h"
#include "core/mechanics/field_sink.h"

namespace ldpm {

// The tets that join the nodes.
Patch tets_of(const Mesostructure& mesh);

// Each cell as the tets between its node and its facets. Cells share no points, so that they part when warped by their
// displacement, which is left out if `displacements` is empty.
void stream_cells(const Mesostructure& mesh, std::span<const double> displacements, const PatchSink& sink);

}  // namespace ldpm
