#pragma once

#include "core/base/random.h"
#include "core/geometry/surface/surface.h"

// A face normal to an axis may carry a platen. Where it runs out into a rounded edge no sharp edge marks its border,
// so plain re-meshing eats into it, and the nodes beside it bulge beyond its plane when the volume is restored.
namespace ldpm {

// Whether `meshed` still has the flat faces that bound `solid`, with no node beyond them. `min_size` is d0.
bool keeps_flat_faces(const Surface& solid, const Surface& meshed, double min_size);

// As surface_of() a polyhedron, but the borders of flat faces are kept like sharp edges.
Surface surface_with_flat_faces(const Surface& solid, double min_size, Random& random);

}  // namespace ldpm
