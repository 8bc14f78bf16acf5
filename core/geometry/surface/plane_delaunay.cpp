#include "core/geometry/surface/plane_delaunay.h"

#include <algorithm>
#include <boost/polygon/voronoi_builder.hpp>
#include <boost/polygon/voronoi_diagram.hpp>

namespace ldpm {

std::vector<Triangle> plane_delaunay(std::span<const Vec3> points) {
  // Boost.Polygon is exact, on 32-bit integers. CGAL splits points on one circle otherwise, which changes coarse
  // meshes.
  const Bounds bounds = bounds_of(points);
  const double scale = 0x1p30 / std::max(bounds.high.x - bounds.low.x, bounds.high.y - bounds.low.y);
  boost::polygon::default_voronoi_builder builder;
  for (const Vec3& point : points) {
    const Vec3 scaled = scale * (point - bounds.low);
    builder.insert_point(static_cast<std::int32_t>(scaled.x), static_cast<std::int32_t>(scaled.y));
  }
  boost::polygon::voronoi_diagram<double> diagram;
  builder.construct(&diagram);

  // The cells round a Voronoi vertex make a triangle, or a fan of them if more than three points share a circle.
  std::vector<Triangle> triangles;
  const auto point_of = [](const auto* edge) { return static_cast<NodeIndex>(edge->cell()->source_index()); };
  for (const auto& vertex : diagram.vertices()) {
    const auto* first = vertex.incident_edge();
    for (const auto* edge = first->rot_next(); edge->rot_next() != first; edge = edge->rot_next()) {
      triangles.push_back({point_of(first), point_of(edge), point_of(edge->rot_next())});
    }
  }
  return triangles;
}

}  // namespace ldpm
