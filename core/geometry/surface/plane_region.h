#pragma once

#include <array>
#include <vector>

#include "core/geometry/mesostructure.h"

namespace ldpm {

using Segment = std::array<NodeIndex, 2>;

// A part of the x-y plane, convex or not, in one piece or several.
struct PlaneRegion {
  std::vector<Vec3> points;  // on the border and inside
  std::vector<Segment> border;

  // Where the border crosses the line through `x` along y, ascending.
  std::vector<double> crossings(double x) const;
  bool contains(const Vec3& point) const;
  double distance_to_border(const Vec3& point) const;

  // Delaunay triangles, except where the border forces others.
  std::vector<Triangle> triangles() const;
};

}  // namespace ldpm
