#include "core/geometry/cells/skin.h"

namespace ldpm {

bool Skin::reaches(const Sphere& sphere, std::uint32_t triangle) const {
  return norm(solid_.nearest_point(triangle, sphere.centre) - sphere.centre) < sphere.radius;
}

bool Skin::contains(const Vec3& point, double margin) const {
  const Sphere around{point, margin};
  return solid_.contains(point) || solid_.triangles().any_near(bounds_of(around), [&](std::uint32_t triangle) {
    return reaches(around, triangle);
  });
}

Skin::View Skin::view_in(const Sphere& sphere) const {
  View view;
  solid_.triangles().for_each_near(bounds_of(sphere), [&](std::uint32_t triangle) {
    const auto [a, b, c] = surface_.triangles[triangle];
    const Polygon wall = {surface_.vertices[a], surface_.vertices[b], surface_.vertices[c]};
    const Vec3 outward = normalized(area_vector(wall));
    if (!(dot(outward, wall[0] - sphere.centre) > 0) || !reaches(sphere, triangle)) return;
    ConvexSet shadow{{{-1 * outward, -dot(outward, wall[0])}}};
    for (int k = 0; k < 3; ++k) {
      const Vec3 normal = normalized(cross(wall[(k + 1) % 3] - sphere.centre, wall[k] - sphere.centre));
      shadow.sides.push_back({normal, dot(normal, sphere.centre)});
    }
    view.walls.push_back(wall);
    view.shadows.push_back(std::move(shadow));
  });
  return view;
}

}  // namespace ldpm
