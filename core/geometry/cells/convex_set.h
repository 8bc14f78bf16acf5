#pragma once

#include <span>
#include <vector>

#include "core/base/vec3.h"

// Convex sets, and flat polygons that are clipped to them.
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

using Polygon = std::vector<Vec3>;  // convex

Vec3 area_vector(const Polygon& polygon);
Polygon part_within(Polygon polygon, const ConvexSet& set);
// In convex pieces. A void that would take less than `least_area` from a piece leaves it whole, and smaller pieces are
// dropped.
std::vector<Polygon> without(std::vector<Polygon> pieces, std::span<const ConvexSet> voids, double least_area);

}  // namespace ldpm
