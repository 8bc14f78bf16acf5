#include "core/geometry/surface/t_junctions.h"

#include <algorithm>
#include <map>

#include "core/geometry/box_grid.h"
#include "core/geometry/surface/surface_repair.h"

namespace ldpm {
namespace {

constexpr std::size_t kMostOpenEdges = 30'000;  // Beyond this the file is loose triangles, and the search is slow.
constexpr std::size_t kMostCuts = 4 * kMostOpenEdges;

using Cuts = std::map<DirectedEdge, std::vector<NodeIndex>>;  // the corners on each edge, in order

bool has_no_area(const Surface& surface, const Triangle& triangle, double tolerance) {
  const auto length = [&](int i) {
    return norm(surface.vertices[triangle[i]] - surface.vertices[triangle[(i + 1) % 3]]);
  };
  return 2 * norm(area_vector(surface, triangle)) <= tolerance * std::max({length(0), length(1), length(2)});
}

Cuts find_cuts(const std::vector<Vec3>& at, const std::vector<DirectedEdge>& open, double tolerance) {
  std::vector<NodeIndex> ends;
  for (const auto& [from, to] : open) ends.insert(ends.end(), {from, to});
  std::ranges::sort(ends);
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  const Bounds bounds = bounds_of(at);
  BoxGrid grid(bounds, norm(bounds.high - bounds.low) / 50, ends.size());
  for (const NodeIndex end : ends) grid.insert(end, bounds_of(Sphere{at[end], tolerance}));

  Cuts cuts;
  std::size_t count = 0;
  for (const DirectedEdge& edge : open) {
    const Vec3& from = at[edge.first];
    const Vec3& to = at[edge.second];
    const auto along = [&](NodeIndex corner) { return dot(at[corner] - from, to - from); };
    std::vector<NodeIndex> corners;
    grid.for_each_near(bounds_of(std::array{from, to}), [&](NodeIndex corner) {
      if (along(corner) <= 0 || along(corner) >= along(edge.second)) return;
      if (norm(nearest_on_segment(from, to, at[corner]) - at[corner]) <= tolerance) corners.push_back(corner);
    });
    count += corners.size();
    if (count > kMostCuts) return {};
    std::ranges::stable_sort(corners, {}, along);
    if (!corners.empty()) cuts[edge] = std::move(corners);
  }
  return cuts;
}

// Replaces a triangle by a fan from the corner opposite one cut side, and uses that cut up. False if it has none.
bool cut_one_side(std::vector<Triangle>& triangles, std::size_t index, Cuts& cuts) {
  for (int side = 0; side < 3; ++side) {
    Triangle rest = triangles[index];
    std::rotate(rest.begin(), rest.begin() + side, rest.end());
    const auto cut = cuts.extract({rest[0], rest[1]});
    if (cut.empty()) continue;
    for (const NodeIndex corner : cut.mapped()) {
      if (corner == rest[2]) continue;
      triangles.push_back({rest[0], corner, rest[2]});
      rest[0] = corner;
    }
    triangles[index] = rest;
    return true;
  }
  return false;
}

}  // namespace

Surface mend_t_junctions(const Surface& surface, double tolerance) {
  Surface cut = surface;
  std::erase_if(cut.triangles, [&](const Triangle& triangle) { return has_no_area(surface, triangle, tolerance); });
  const std::vector<DirectedEdge> open = open_edges(cut.triangles);
  Cuts cuts = open.empty() || open.size() > kMostOpenEdges ? Cuts() : find_cuts(cut.vertices, open, tolerance);
  for (std::size_t index = 0; index < cut.triangles.size();) {
    if (!cut_one_side(cut.triangles, index, cuts)) ++index;
  }
  // Welding anew drops the vertices that only the lost triangles used.
  std::vector<Vec3> corners;
  for (const Triangle& triangle : cut.triangles) {
    for (const NodeIndex corner : triangle) corners.push_back(cut.vertices[corner]);
  }
  return weld(corners);
}

}  // namespace ldpm
