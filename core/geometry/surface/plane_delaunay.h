#pragma once

#include <span>
#include <vector>

#include "core/geometry/mesostructure.h"

namespace ldpm {

// The Delaunay triangles of the points' x and y, anticlockwise. They cover the convex hull.
std::vector<Triangle> plane_delaunay(std::span<const Vec3> points);

}  // namespace ldpm
