#pragma once

#include "core/geometry/mesostructure.h"

// The centroid of what remains of a triangle or a tet once the sectors of the aggregates at its corners are taken away
// (Cusatis et al. 2006, section 2). It is kept inside, since in a flat tet a sector may reach through the far side.
namespace ldpm {

Vec3 matrix_centroid(const std::array<Sphere, 3>& corners);
Vec3 matrix_centroid(const std::array<Sphere, 4>& corners);

}  // namespace ldpm
