#pragma once

#include <algorithm>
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
double area_of(const Surface& surface);

// Along the triangle's normal, and as long as its area.
Vec3 area_vector(const Surface& surface, const Triangle& triangle);

inline Vec3 nearest_on_segment(const Vec3& from, const Vec3& to, const Vec3& point) {
  const Vec3 line = to - from;
  return from + std::clamp(dot(point - from, line) / dot(line, line), 0.0, 1.0) * line;
}

}  // namespace ldpm
