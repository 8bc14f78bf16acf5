#pragma once

#include "core/geometry/surface.h"

namespace ldpm {

// Fills `mesh.tets` with the constrained Delaunay tets of its nodes: the surface's vertices, then distinct points
// inside. False if the surface is not closed, or if TetGen cannot fill it with these nodes, all of them and no others.
// The surface must not cut itself.
bool tetrahedralize(const Surface& surface, Mesostructure& mesh);

}  // namespace ldpm
