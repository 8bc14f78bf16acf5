#include "core/geometry/surface/solid.h"

#include <algorithm>

namespace ldpm {
namespace {

Bounds shadow_of(Bounds bounds) {
  bounds.low.z = bounds.high.z = 0;
  return bounds;
}

inline std::array<Vec3, 3> corners_of(const Surface& surface, std::uint32_t triangle) {
  const auto [a, b, c] = surface.triangles[triangle];
  return {surface.vertices[a], surface.vertices[b], surface.vertices[c]};
}

}  // namespace

Solid::Solid(const Surface& surface, double cell_size)
    : surface_(surface),
      bounds_(bounds_of(surface.vertices)),
      triangles_(bounds_, cell_size, surface.triangles.size()),
      shadows_(shadow_of(bounds_), cell_size / 2, surface.triangles.size()) {
  for (std::uint32_t triangle = 0; triangle < surface.triangles.size(); ++triangle) {
    const Bounds box = bounds_of(corners_of(surface, triangle));
    triangles_.insert(triangle, box);
    // No ray crosses an upright plane, and a wall would put all its triangles in one row of cells.
    if (box.low.x < box.high.x && box.low.y < box.high.y) shadows_.insert(triangle, shadow_of(box));
  }
}

// A ray from inside crosses the surface an odd number of times.
bool Solid::contains(const Vec3& point) const {
  bool inside = false;
  shadows_.for_each_near({point, point}, [&](std::uint32_t triangle) { inside = inside != is_above(triangle, point); });
  return inside;
}

bool Solid::contains(const Sphere& sphere) const {
  const auto cuts = [&](std::uint32_t triangle) {
    return norm(nearest_point(triangle, sphere.centre) - sphere.centre) < sphere.radius;
  };
  return !triangles_.any_near(bounds_of(sphere), cuts) && contains(sphere.centre);
}

bool Solid::is_above(std::uint32_t triangle, const Vec3& point) const {
  const auto [a, b, c] = corners_of(surface_, triangle);
  // Barycentric weights of the point in the triangle's shadow, not normalised.
  const Vec3 weights{cross(b - point, c - point).z, cross(c - point, a - point).z, cross(a - point, b - point).z};
  const auto [least, most] = std::minmax({weights.x, weights.y, weights.z});
  if (least <= 0 && most >= 0) return false;
  return dot(weights, {a.z, b.z, c.z}) / (weights.x + weights.y + weights.z) > point.z;
}

Vec3 Solid::nearest_point(std::uint32_t triangle, const Vec3& point) const {
  const std::array<Vec3, 3> corners = corners_of(surface_, triangle);
  const Vec3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  Vec3 nearest = point - dot(point - corners[0], normal) / dot(normal, normal) * normal;
  double least = HUGE_VAL;
  for (int i = 0; i < 3; ++i) {
    const Vec3& from = corners[i];
    const Vec3& to = corners[(i + 1) % 3];
    if (dot(cross(to - from, point - from), normal) >= 0) continue;
    const Vec3 on_edge = nearest_on_segment(from, to, point);
    if (const double squared = dot(on_edge - point, on_edge - point); squared < least) {
      least = squared;
      nearest = on_edge;
    }
  }
  return nearest;
}

}  // namespace ldpm
