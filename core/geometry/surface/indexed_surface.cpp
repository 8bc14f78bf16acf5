#include "core/geometry/surface/indexed_surface.h"

#include <algorithm>

namespace ldpm {

bool IndexedSurface::encloses(const Vec3& point) const {
  // Round coordinates would send the ray along the edges of a plain shape.
  const Vec3 aside = 1e-7 * cell_size_ * Vec3{0.7548776662, 0.5698402910, 0};
  return ldpm::distance_to(bounds(), point) == 0 && solid_.contains(point + aside);
}

double IndexedSurface::distance_to(const Vec3& point, double most) const {
  double least = most;
  for (double reach = std::min(cell_size_, most) / 2; least > reach;) {
    reach = std::min(2 * reach, least);
    solid_.triangles().for_each_near(bounds_of(Sphere{point, reach}), [&](std::uint32_t triangle) {
      least = std::min(least, norm(solid_.nearest_point(triangle, point) - point));
    });
  }
  return least;
}

}  // namespace ldpm
