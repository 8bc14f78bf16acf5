#include "core/drawing/triangles.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "core/geometry/surface/surface_repair.h"

namespace ldpm {
namespace {

using Condition = std::function<bool(const Vec3&)>;

// Always from the inner end, so that the two triangles of an edge find the same point.
Vec3 border_between(Vec3 inner, Vec3 outer, const Condition& holds) {
  for (int halving = 0; halving < 24; ++halving) {
    const Vec3 middle = (inner + outer) / 2;
    (holds(middle) ? inner : outer) = middle;
  }
  return inner;
}

bool split(const Corners& corners, double side, std::size_t most, Triangles& pieces) {
  const auto length = [&](int k) { return norm(corners[(k + 1) % 3] - corners[k]); };
  const int longest = std::ranges::max(std::array{0, 1, 2}, {}, length);
  if (length(longest) <= side) {
    pieces.push_back(corners);
    return pieces.size() <= most;
  }
  const auto& [a, b, c] = std::tie(corners[longest], corners[(longest + 1) % 3], corners[(longest + 2) % 3]);
  return split({a, (a + b) / 2, c}, side, most, pieces) && split({(a + b) / 2, b, c}, side, most, pieces);
}

Vec3 nearest_on(const Corners& corners, const Vec3& point) {
  const Vec3 normal = normalized(area_vector(corners));
  Vec3 nearest = corners[0];
  bool is_over_it = true;
  for (int k = 0; k < 3; ++k) {
    const Vec3& next = corners[(k + 1) % 3];
    is_over_it = is_over_it && dot(cross(next - corners[k], point - corners[k]), normal) >= 0;
    const Vec3 on_side = nearest_on_segment(corners[k], next, point);
    if (norm(on_side - point) < norm(nearest - point)) nearest = on_side;
  }
  return is_over_it ? point - dot(point - corners[0], normal) * normal : nearest;
}

}  // namespace

Triangles triangles_of(const Surface& surface) {
  Triangles triangles;
  for (const auto [a, b, c] : surface.triangles) {
    const Corners corners{surface.vertices[a], surface.vertices[b], surface.vertices[c]};
    if (norm(area_vector(corners)) > 0) triangles.push_back(corners);
  }
  return triangles;
}

Surface surface_from(const Triangles& triangles) {
  std::vector<Vec3> points;
  for (const Corners& corners : triangles) points.insert(points.end(), corners.begin(), corners.end());
  return weld(points);
}

void add(const Triangles& more, Triangles& triangles) { triangles.insert(triangles.end(), more.begin(), more.end()); }

Triangles subdivided(const Triangles& triangles, double side, std::size_t most) {
  if (triangles.size() >= most) return triangles;
  Triangles pieces;
  const auto fits = [&](const Corners& corners) { return split(corners, side, most, pieces); };
  return std::ranges::all_of(triangles, fits) ? pieces : subdivided(triangles, 1.5 * side, most);
}

// The corners in each cell of a grid become one (Rossignac and Borrel 1993).
Triangles simplified(const Triangles& triangles, std::size_t most) {
  if (triangles.size() <= most) return triangles;
  const Surface whole = surface_from(triangles);
  const Vec3 origin = bounds_of(whole.vertices).low;
  for (double cell = std::sqrt(area_of(whole) / static_cast<double>(most));; cell *= 1.25) {
    Surface coarse = whole;
    std::map<std::array<long, 3>, Vec3> firsts;
    for (Vec3& vertex : coarse.vertices) {
      const Vec3 place = (vertex - origin) / cell;
      vertex =
          firsts.try_emplace({std::lround(place.x), std::lround(place.y), std::lround(place.z)}, vertex).first->second;
    }
    if (Triangles left = triangles_of(coarse); left.size() <= most) return left;
  }
}

Triangles kept_where(const Triangles& triangles, const Condition& holds) {
  Triangles kept;
  for (const Corners& corners : triangles) {
    const std::array inside = {holds(corners[0]), holds(corners[1]), holds(corners[2])};
    std::vector<Vec3> polygon;
    for (int k = 0; k < 3; ++k) {
      const int next = (k + 1) % 3;
      if (inside[k]) polygon.push_back(corners[k]);
      if (inside[k] != inside[next])
        polygon.push_back(border_between(corners[inside[k] ? k : next], corners[inside[k] ? next : k], holds));
    }
    for (std::size_t k = 2; k < polygon.size(); ++k) {
      const Corners piece{polygon[0], polygon[k - 1], polygon[k]};
      if (norm(area_vector(piece)) > 0) kept.push_back(piece);
    }
  }
  return kept;
}

Triangles kept_inside(Triangles triangles, const Bounds& box) {
  for (int axis = 0; axis < 3; ++axis) {
    triangles = kept_where(triangles, [&](const Vec3& point) { return point[axis] >= box.low[axis]; });
    triangles = kept_where(triangles, [&](const Vec3& point) { return point[axis] <= box.high[axis]; });
  }
  return triangles;
}

Triangles kept_outside(Triangles triangles, const Bounds& box) {
  Triangles outside;
  for (int side = 0; side < 6; ++side) {
    const auto is_beyond = [&, axis = side / 2](const Vec3& point) {
      return side % 2 == 0 ? point[axis] < box.low[axis] : point[axis] > box.high[axis];
    };
    add(kept_where(triangles, is_beyond), outside);
    triangles = kept_where(triangles, std::not_fn(is_beyond));
  }
  return outside;
}

std::vector<Line> sharp_edges(const Surface& surface) {
  constexpr double kCosineOfBend = 0.8;
  std::map<DirectedEdge, Vec3> normals;
  std::vector<Line> edges;
  for (const Triangle& triangle : surface.triangles) {
    const Vec3 normal = normalized(area_vector(surface, triangle));
    for (int k = 0; k < 3; ++k) {
      const auto [entry, is_new] = normals.emplace(std::minmax(triangle[k], triangle[(k + 1) % 3]), normal);
      if (!is_new && dot(entry->second, normal) < kCosineOfBend)
        edges.push_back({surface.vertices[entry->first.first], surface.vertices[entry->first.second]});
    }
  }
  return edges;
}

Site nearest_site(const Triangles& triangles, const Vec3& point) {
  const Corners corners =
      std::ranges::min(triangles, {}, [&](const Corners& one) { return norm(nearest_on(one, point) - point); });
  return {nearest_on(corners, point), normalized(area_vector(corners))};
}

// Each is as far as can be from those before it.
std::vector<Site> spread_over(const Triangles& triangles, double spacing, std::size_t most) {
  const Triangles pieces = subdivided(triangles, spacing / 2, 20'000);
  std::vector<double> room(pieces.size(), HUGE_VAL);
  std::vector<Site> sites;
  while (sites.size() < most && !room.empty() && std::ranges::max(room) >= spacing) {
    const Corners& next = pieces[std::ranges::max_element(room) - room.begin()];
    sites.push_back({centroid_of(next), normalized(area_vector(next))});
    for (std::size_t i = 0; i < pieces.size(); ++i)
      room[i] = std::min(room[i], norm(centroid_of(pieces[i]) - sites.back().point));
  }
  return sites;
}

}  // namespace ldpm
