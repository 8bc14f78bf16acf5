#pragma once

#include "core/geometry/cells/convex_set.h"
#include "core/geometry/surface/solid.h"

namespace ldpm {

// The surface of a solid of any shape, as it bounds Voronoi cells. A cell keeps only what its nucleus can see, so that
// it bridges no slot.
class Skin {
 public:
  // What lies in the way of a point inside.
  struct View {
    std::vector<Polygon> walls;
    std::vector<ConvexSet> shadows;  // behind each
  };

  // `spacing` is about that of its vertices.
  Skin(Surface surface, double spacing) : surface_(std::move(surface)), solid_(surface_, 2 * spacing) {}
  Skin(const Skin&) = delete;

  const Bounds& bounds() const { return solid_.bounds(); }
  // Whether the point is inside, or within `margin` of it.
  bool contains(const Vec3& point, double margin) const;
  // From the sphere's centre, as far as its radius.
  View view_in(const Sphere& sphere) const;

 private:
  bool reaches(const Sphere& sphere, std::uint32_t triangle) const;

  Surface surface_;
  Solid solid_;
};

}  // namespace ldpm
