#pragma once

#include <optional>
#include <vector>

#include "core/geometry/shapes/shape.h"

namespace ldpm {

// Where normal · x ≤ offset.
struct HalfSpace {
  Vec3 normal;
  double offset;

  double height_of(const Vec3& point) const { return dot(normal, point) - offset; }
};

struct ConvexSet {
  std::vector<HalfSpace> sides;

  // Negative inside. Outside, it is at most the distance.
  double height_of(const Vec3& point) const;
};

// The middle plane of a notch, and the voids that make it up.
struct Slit {
  int axis;
  double position;
  double width;
  std::vector<ConvexSet> voids;
};

// A specimen as a convex body less some convex voids, which is a form that Voronoi cells can be clipped to exactly.
struct VoronoiDomain {
  Bounds bounds;
  ConvexSet body;
  std::vector<ConvexSet> voids;  // no two overlap
  std::vector<Slit> slits;

  // Whether the point is inside, or within about `margin` of it.
  bool contains(const Vec3& point, double margin = 0) const;
};

// The part of a shape, other than a polyhedron, that lies in `box`. A circle becomes a polygon of the same area.
VoronoiDomain domain_of(const Shape& shape, const std::optional<Bounds>& box = {});

}  // namespace ldpm
