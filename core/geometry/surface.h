#pragma once

#include <vector>

#include "core/geometry/mesostructure.h"

namespace ldpm {

// The skin of a specimen, convex or not. Its vertices become the surface nodes.
struct Surface {
  std::vector<Vec3> vertices;
  std::vector<Triangle> triangles;  // normals point outwards
};

// Whether every edge joins exactly two triangles, which are wound alike.
bool is_closed(const Surface& surface);

double volume_of(const Surface& surface);

}  // namespace ldpm
