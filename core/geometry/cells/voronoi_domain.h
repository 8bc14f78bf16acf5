#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/geometry/cells/skin.h"
#include "core/geometry/shapes/shape.h"

namespace ldpm {

// The middle plane of a notch, and the voids that make it up.
struct Slit {
  int axis;
  double position;
  double width;
  std::vector<ConvexSet> voids;
};

// A specimen as a convex body less some convex voids, which is a form that Voronoi cells can be clipped to exactly.
// A specimen that has no such form has a skin instead.
struct VoronoiDomain {
  Bounds bounds;
  ConvexSet body;
  std::vector<ConvexSet> voids;  // no two overlap
  std::vector<Slit> slits;
  std::shared_ptr<const Skin> skin;

  // Whether the point is inside, or within about `margin` of it.
  bool contains(const Vec3& point, double margin = 0) const;
};

// The part of a shape, other than a polyhedron, that lies in `box`. A circle becomes a polygon of the same area.
VoronoiDomain domain_of(const Shape& shape, const std::optional<Bounds>& box = {});

// The solid that the tets fill.
VoronoiDomain domain_of(const Mesostructure& mesh);

}  // namespace ldpm
