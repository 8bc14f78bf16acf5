#pragma once

#include "core/base/random.h"
#include "core/geometry/shapes/coarsening.h"
#include "core/geometry/shapes/shape.h"
#include "core/geometry/surface/surface.h"

namespace ldpm {

inline constexpr double kSurfaceSpacing = 1.5;  // ξs: the mean spacing hs of surface nodes, over d0

// Random nodes on the corners, edges and faces, `least_distance`·d0 apart or more where the shape leaves room (Cusatis
// et al. 2011, sections 2.1 and 2.2). A polyhedron is re-meshed to the same mean spacing. The surface has the volume of
// the shape.
Surface surface_of(const Shape& shape, double min_size, Random& random, const Coarsening& coarsening = {},
                   double least_distance = kSurfaceNodeSize);

// The shape in as few triangles as show it well.
Surface plain_surface_of(const Shape& shape);

}  // namespace ldpm
