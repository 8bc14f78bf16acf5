#include "core/geometry/cells/convex_set.h"

#include <algorithm>
#include <cmath>

namespace ldpm {
namespace {

Polygon part_below(const Polygon& polygon, const HalfSpace& side) {
  Polygon part;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Vec3& next = polygon[(i + 1) % polygon.size()];
    const double here = side.height_of(polygon[i]);
    const double there = side.height_of(next);
    if (here <= 0) part.push_back(polygon[i]);
    if ((here <= 0) != (there <= 0)) part.push_back(polygon[i] + here / (here - there) * (next - polygon[i]));
  }
  return part;
}

}  // namespace

double ConvexSet::height_of(const Vec3& point) const {
  double height = -HUGE_VAL;
  for (const HalfSpace& side : sides) height = std::max(height, side.height_of(point));
  return height;
}

Vec3 area_vector(const Polygon& polygon) {
  Vec3 twice;
  for (std::size_t k = 2; k < polygon.size(); ++k) twice += cross(polygon[k - 1] - polygon[0], polygon[k] - polygon[0]);
  return twice / 2;
}

Polygon part_within(Polygon polygon, const ConvexSet& set) {
  for (const HalfSpace& side : set.sides) polygon = part_below(polygon, side);
  return polygon;
}

std::vector<Polygon> without(std::vector<Polygon> pieces, std::span<const ConvexSet> voids, double least_area) {
  const auto counts = [&](const Polygon& polygon) { return norm(area_vector(polygon)) > least_area; };
  for (const ConvexSet& hole : voids) {
    std::vector<Polygon> outside;
    for (Polygon& rest : pieces) {
      if (!counts(part_within(rest, hole))) {
        outside.push_back(std::move(rest));
        continue;
      }
      for (const HalfSpace& side : hole.sides) {
        if (Polygon part = part_below(rest, {-1 * side.normal, -side.offset}); counts(part))
          outside.push_back(std::move(part));
        rest = part_below(rest, side);
      }
    }
    pieces = std::move(outside);
  }
  return pieces;
}

}  // namespace ldpm
