#include "core/geometry/surface/surface_repair.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "core/geometry/surface/remesh.h"

namespace ldpm {
namespace {

constexpr double kMostApproach = 0.8;           // of its distance: how far a corner may move towards a plane
constexpr std::size_t kMostOpenEdges = 30'000;  // Beyond this the file is loose triangles, and snapping is slow.

struct TriangleSide {
  std::pair<NodeIndex, NodeIndex> ends;  // ascending
  std::uint32_t triangle;
  bool reversed;
};

std::vector<TriangleSide> sorted_sides(std::span<const Triangle> triangles) {
  std::vector<TriangleSide> sides;
  for (std::uint32_t triangle = 0; triangle < triangles.size(); ++triangle) {
    const auto [a, b, c] = triangles[triangle];
    for (const auto& [from, to] : {std::pair(a, b), {b, c}, {c, a}}) {
      sides.push_back({std::minmax(from, to), triangle, from > to});
    }
  }
  std::ranges::stable_sort(sides, {}, &TriangleSide::ends);
  return sides;
}

void flip(Triangle& triangle) { std::swap(triangle[1], triangle[2]); }

bool has_no_area(const Surface& surface, const Triangle& triangle, double tolerance) {
  const auto length = [&](int i) {
    return norm(surface.vertices[triangle[i]] - surface.vertices[triangle[(i + 1) % 3]]);
  };
  return 2 * norm(area_vector(surface, triangle)) <= tolerance * std::max({length(0), length(1), length(2)});
}

// The connected parts, each wound like its first triangle. CGAL takes twice as long to orient them, and leaves the
// triangles in another order, which changes the packing that a seed gives a crowded mix.
std::vector<std::vector<Triangle>> shells_of(const Surface& surface) {
  std::vector<std::vector<std::pair<std::uint32_t, bool>>> neighbours(surface.triangles.size());
  const std::vector<TriangleSide> sides = sorted_sides(surface.triangles);
  for (std::size_t i = 0; i < sides.size(); ++i) {
    neighbours[sides[i].triangle].emplace_back(sides[i ^ 1].triangle, sides[i].reversed == sides[i ^ 1].reversed);
  }
  std::vector<std::vector<Triangle>> shells;
  std::vector<bool> seen(neighbours.size());
  for (std::uint32_t first = 0; first < seen.size(); ++first) {
    if (!seen[first]) shells.emplace_back();
    for (std::vector waiting{std::pair(first, false)}; !waiting.empty();) {
      const auto [triangle, flipped] = waiting.back();
      waiting.pop_back();
      if (seen[triangle]) continue;
      seen[triangle] = true;
      shells.back().push_back(surface.triangles[triangle]);
      if (flipped) flip(shells.back().back());
      for (const auto& [next, differs] : neighbours[triangle]) waiting.emplace_back(next, flipped != differs);
    }
  }
  return shells;
}

// The gradient of the volume at each vertex.
std::vector<Vec3> volume_gradients(const Surface& surface) {
  std::vector<Vec3> gradients(surface.vertices.size());
  for (const Triangle& triangle : surface.triangles) {
    for (const NodeIndex vertex : triangle) gradients[vertex] += area_vector(surface, triangle) / 3;
  }
  return gradients;
}

// The normal of each vertex, less the parts that would take it out of a plane face.
std::vector<Vec3> free_normals(const Surface& surface) {
  std::vector<Vec3> normals = volume_gradients(surface);
  for (const auto [a, b, c] : surface.triangles) {
    for (int axis = 0; axis < 3; ++axis) {
      const double level = surface.vertices[a][axis];
      if (surface.vertices[b][axis] != level || surface.vertices[c][axis] != level) continue;
      normals[a][axis] = normals[b][axis] = normals[c][axis] = 0;
    }
  }
  for (Vec3& normal : normals) {
    if (normal != Vec3{}) normal = normalized(normal);
  }
  return normals;
}

}  // namespace

void snap_coordinates(std::span<Vec3> points, double tolerance) {
  std::vector<double*> values(points.size());
  for (int axis = 0; axis < 3; ++axis) {
    std::ranges::transform(points, values.begin(), [&](Vec3& point) { return &point[axis]; });
    std::ranges::sort(values, {}, [](const double* value) { return *value; });
    for (auto first = values.begin(); first != values.end();) {
      const auto last = std::find_if(first, values.end(), [&](double* value) { return *value > **first + tolerance; });
      const double median = *first[(last - first) / 2] + 0.0;  // The sum turns −0 into 0.
      for (; first != last; ++first) **first = median;
    }
  }
}

// CGAL is about as fast, but numbers the vertices otherwise, and so changes the nodes of every STL specimen.
Surface weld(std::span<const Vec3> corners) {
  const auto key = [](const Vec3& point) { return std::tuple(point.x, point.y, point.z); };
  std::vector<Vec3> kept;
  for (std::size_t i = 0; i + 2 < corners.size(); i += 3) {
    const auto [a, b, c] = std::tie(corners[i], corners[i + 1], corners[i + 2]);
    if (a != b && b != c && c != a) kept.insert(kept.end(), {a, b, c});
  }
  Surface surface{kept, std::vector<Triangle>(kept.size() / 3)};
  std::vector<Vec3>& vertices = surface.vertices;
  std::ranges::sort(vertices, {}, key);
  vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
  for (std::size_t i = 0; i < kept.size(); ++i) {
    surface.triangles[i / 3][i % 3] = std::ranges::lower_bound(vertices, key(kept[i]), {}, key) - vertices.begin();
  }
  return surface;
}

Surface mend_t_junctions(const Surface& surface, double tolerance) {
  Surface cut = surface;
  std::erase_if(cut.triangles, [&](const Triangle& triangle) { return has_no_area(surface, triangle, tolerance); });
  const std::size_t open = open_edges(cut.triangles).size();
  if (open > 0 && open <= kMostOpenEdges) cut = snap_open_edges(std::move(cut), tolerance);
  std::vector<Vec3> corners;
  for (const Triangle& triangle : cut.triangles) {
    for (const NodeIndex corner : triangle) corners.push_back(cut.vertices[corner]);
  }
  return weld(corners);
}

std::optional<UnpairedEdge> find_unpaired_edge(const Surface& surface) {
  const std::vector<TriangleSide> sides = sorted_sides(surface.triangles);
  for (std::size_t first = 0, last = 0; first < sides.size(); first = last) {
    while (last < sides.size() && sides[last].ends == sides[first].ends) ++last;
    const auto [from, to] = sides[first].ends;
    if (last - first != 2) return UnpairedEdge{(surface.vertices[from] + surface.vertices[to]) / 2, last - first};
  }
  return std::nullopt;
}

std::vector<DirectedEdge> open_edges(std::span<const Triangle> triangles) {
  const std::vector<TriangleSide> sides = sorted_sides(triangles);
  std::vector<DirectedEdge> open;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const DirectedEdge& ends = sides[i].ends;
    if ((i > 0 && sides[i - 1].ends == ends) || (i + 1 < sides.size() && sides[i + 1].ends == ends)) continue;
    open.push_back(sides[i].reversed ? DirectedEdge(ends.second, ends.first) : ends);
  }
  return open;
}

std::vector<std::vector<Triangle>> wind_outwards(Surface& surface) {
  if (surface.triangles.empty() || find_unpaired_edge(surface)) return {};
  std::vector<std::vector<Triangle>> shells = shells_of(surface);
  const auto volume = [&](const std::vector<Triangle>& shell) {
    surface.triangles = shell;
    return volume_of(surface);
  };
  std::swap(shells[0],
            *std::ranges::max_element(shells, {}, [&](const auto& shell) { return std::abs(volume(shell)); }));
  std::vector<Triangle> wound;
  for (std::vector<Triangle>& shell : shells) {
    if ((volume(shell) > 0) != wound.empty()) std::ranges::for_each(shell, flip);
    wound.insert(wound.end(), shell.begin(), shell.end());
  }
  surface.triangles = std::move(wound);
  return shells;
}

void restore_volume(Surface& surface, double volume, double reach, std::span<const std::pair<int, double>> planes) {
  std::vector<Vec3> normals = free_normals(surface);
  for (const auto& [axis, level] : planes) {
    for (std::size_t vertex = 0; vertex < normals.size(); ++vertex) {
      const double most = kMostApproach * std::abs(surface.vertices[vertex][axis] - level) / reach;
      normals[vertex][axis] = std::clamp(normals[vertex][axis], -most, most);
    }
  }
  double moved = 0;
  for (int pass = 0; pass < 4 && std::abs(volume - volume_of(surface)) > 1e-10 * volume; ++pass) {
    const std::vector<Vec3> gradients = volume_gradients(surface);
    const double rate = std::inner_product(normals.begin(), normals.end(), gradients.begin(), 0.0, std::plus(), dot);
    if (rate <= 0) return;
    const double step = std::clamp(moved + (volume - volume_of(surface)) / rate, -reach, reach) - moved;
    for (std::size_t vertex = 0; vertex < normals.size(); ++vertex) surface.vertices[vertex] += step * normals[vertex];
    moved += step;
  }
}

}  // namespace ldpm
