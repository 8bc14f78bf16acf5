#include "core/drawing/solids.h"

#include <algorithm>

#include "core/geometry/shapes/outline.h"
#include "core/geometry/shapes/shape_surface.h"
#include "core/geometry/surface/surface_repair.h"

namespace ldpm {
namespace {

struct Ring {
  double height;
  double radius;
};

void add_quad(const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& d, Triangles& triangles) {
  for (const Corners& half : {Corners{a, b, c}, Corners{a, c, d}}) {
    if (norm(area_vector(half)) > 0) triangles.push_back(half);
  }
}

Vec3 spoke(const Vec3& axis, double turns) {
  return std::cos(kTurn * turns) * across(axis) + std::sin(kTurn * turns) * cross(axis, across(axis));
}

Triangles revolved(const Vec3& base, const Vec3& axis, const std::vector<Ring>& rings, int sides = 12) {
  const auto point = [&](const Ring& ring, int side) {
    return base + ring.height * axis + ring.radius * spoke(axis, static_cast<double>(side % sides) / sides);
  };
  Triangles triangles;
  for (std::size_t i = 1; i < rings.size(); ++i) {
    for (int side = 0; side < sides; ++side) {
      add_quad(point(rings[i - 1], side), point(rings[i - 1], side + 1), point(rings[i], side + 1),
               point(rings[i], side), triangles);
    }
  }
  return triangles;
}

// For each vertex, the step that takes it a unit away from each of the planes that meet there.
std::vector<Vec3> mitres_of(const Surface& surface) {
  std::vector<std::vector<Vec3>> planes(surface.vertices.size());
  for (const Triangle& triangle : surface.triangles) {
    const Vec3 normal = normalized(area_vector(surface, triangle));
    for (const NodeIndex node : triangle) {
      if (std::ranges::none_of(planes[node], [&](const Vec3& other) { return dot(other, normal) > 0.999; }))
        planes[node].push_back(normal);
    }
  }
  std::vector<Vec3> mitres;
  for (const std::vector<Vec3>& normals : planes) {
    Vec3 sum;
    for (const Vec3& normal : normals) sum += normal;
    mitres.push_back(normals.empty() ? sum : sum / std::max(dot(sum, sum) / static_cast<double>(normals.size()), 0.5));
  }
  return mitres;
}

}  // namespace

Triangles rod(const Vec3& from, const Vec3& to, double radius, int sides) {
  const double length = norm(to - from);
  if (length == 0) return {};
  return revolved(from, (to - from) / length, {{0, 0}, {0, radius}, {length, radius}, {length, 0}}, sides);
}

Triangles ball(const Vec3& centre, double radius) {
  const double side = 0.7 * radius;
  return revolved(centre, {0, 0, 1}, {{-radius, 0}, {-side, side}, {0, radius}, {side, side}, {radius, 0}}, 8);
}

Triangles cuboid(const Bounds& box) {
  Surface surface = plain_surface_of(Box{{1, 1, 1}});
  for (Vec3& vertex : surface.vertices) {
    for (int axis = 0; axis < 3; ++axis) vertex[axis] = std::lerp(box.low[axis], box.high[axis], vertex[axis]);
  }
  return triangles_of(surface);
}

Triangles cone(const Vec3& tip, const Vec3& direction, double length) {
  return revolved(tip, direction, {{-length, 0}, {-length, 0.45 * length}, {0, 0}}, 8);
}

Triangles arrow(const Vec3& tip, const Vec3& direction, double length) {
  const double shaft = length / 18;
  const double head = length / 3;
  return revolved(tip, direction, {{-length, 0}, {-length, shaft}, {-head, shaft}, {-head, 2.6 * shaft}, {0, 0}}, 8);
}

Triangles turning_arrow(const Vec3& centre, const Vec3& axis, double radius) {
  constexpr int kPieces = 12;
  const auto point = [&](int piece) { return centre + radius * spoke(axis, piece / 16.0); };
  Triangles triangles;
  for (int piece = 0; piece < kPieces; ++piece) add(rod(point(piece), point(piece + 1), radius / 16), triangles);
  const Vec3 onwards = normalized(point(kPieces + 1) - point(kPieces));
  add(cone(point(kPieces) + radius / 2 * onwards, onwards, radius / 2), triangles);
  return triangles;
}

Triangles pad(const Triangles& patch, double thickness) {
  const Surface base = surface_from(patch);
  const std::vector<Vec3> mitres = mitres_of(base);
  const auto top = [&](NodeIndex node) { return base.vertices[node] + thickness * mitres[node]; };
  Triangles triangles;
  for (const auto [a, b, c] : base.triangles) {
    triangles.push_back({base.vertices[c], base.vertices[b], base.vertices[a]});
    triangles.push_back({top(a), top(b), top(c)});
  }
  for (const auto& [from, to] : open_edges(base.triangles))
    add_quad(base.vertices[from], base.vertices[to], top(to), top(from), triangles);
  return triangles;
}

}  // namespace ldpm
