#include "core/geometry/surface/surface.h"

#include <utility>

namespace ldpm {

bool is_closed(const Surface& surface) {
  std::vector<std::pair<NodeIndex, NodeIndex>> edges;
  for (const auto [a, b, c] : surface.triangles) edges.insert(edges.end(), {{a, b}, {b, c}, {c, a}});
  std::ranges::sort(edges);
  const auto has_twin = [&](const auto& edge) {
    return edge.first != edge.second && std::ranges::binary_search(edges, std::pair(edge.second, edge.first));
  };
  return !edges.empty() && std::ranges::adjacent_find(edges) == edges.end() && std::ranges::all_of(edges, has_twin);
}

double volume_of(const Surface& surface) {
  const auto corner = [&](NodeIndex vertex) { return surface.vertices[vertex] - surface.vertices[0]; };
  double volume = 0;
  for (const auto [a, b, c] : surface.triangles) volume += dot(cross(corner(a), corner(b)), corner(c)) / 6;
  return volume;
}

double area_of(const Surface& surface) {
  double area = 0;
  for (const Triangle& triangle : surface.triangles) area += norm(area_vector(surface, triangle));
  return area;
}

Vec3 area_vector(const Surface& surface, const Triangle& triangle) {
  const Vec3& first = surface.vertices[triangle[0]];
  return cross(surface.vertices[triangle[1]] - first, surface.vertices[triangle[2]] - first) / 2;
}

}  // namespace ldpm
