#include "core/geometry/shapes/shape_surface.h"

#include <algorithm>
#include <map>

#include "core/geometry/box_grid.h"
#include "core/geometry/shapes/outline.h"
#include "core/geometry/surface/plane_region.h"
#include "core/geometry/surface/remesh.h"
#include "core/geometry/surface/surface_repair.h"

namespace ldpm {
namespace {

constexpr int kTriesPerNode = 500;
constexpr double kEdgeClearance = 0.3;  // over d0: between a face's inner nodes and its border
constexpr double kLongestArc = kTurn / 8;
constexpr double kPlainArc = kTurn / 64;
constexpr int kNoPlane = -1;

double arc_length(const OutlineEdge& edge) {
  const Sheet& wall = edge.sheets[0];
  const double length = edge.from == edge.to ? 0 : wall.flat(edge.to).x - wall.flat(edge.from).x;
  return length <= 0 ? length + kTurn * wall.radius : length;
}

// A sheet laid flat. A wall is unrolled three times over, so that the middle copy has no seam.
struct Face {
  Sheet sheet;
  PlaneRegion region;
  std::vector<NodeIndex> nodes;  // of the region's points
  std::map<NodeIndex, NodeIndex> first_point;

  NodeIndex copies() const { return sheet.is_plane() ? 1 : 3; }

  NodeIndex add(NodeIndex node, const Vec3& position) {
    const auto [entry, is_new] = first_point.emplace(node, nodes.size());
    for (NodeIndex copy = 0; is_new && copy < copies(); ++copy) {
      nodes.push_back(node);
      region.points.push_back(sheet.flat(position) + Vec3{std::array{0, -1, 1}[copy] * kTurn * sheet.radius});
    }
    return entry->second;
  }

  void join(NodeIndex from, NodeIndex to) {
    for (NodeIndex a = from; a < from + copies(); ++a) {
      for (NodeIndex b = to; b < to + copies(); ++b) {
        const double apart = std::abs(region.points[a].x - region.points[b].x);
        if (sheet.is_plane() || apart < kTurn * sheet.radius / 2) region.border.push_back({a, b});
      }
    }
  }

  Bounds bounds() const {
    Bounds box = bounds_of(region.points);
    if (!sheet.is_plane()) box.low.x = -(box.high.x = kTurn * sheet.radius / 2);
    return box;
  }

  double area() const {
    constexpr int kStrips = 1000;
    const auto [low, high] = bounds();
    double sum = 0;
    for (int strip = 0; strip < kStrips; ++strip) {
      const std::vector<double> ends = region.crossings(std::lerp(low.x, high.x, (strip + 0.5) / kStrips));
      for (std::size_t i = 1; i < ends.size(); i += 2) sum += ends[i] - ends[i - 1];
    }
    return sum * (high.x - low.x) / kStrips;
  }
};

// Puts nodes on edges and faces, keeps them apart, and joins them.
class SurfaceBuilder {
 public:
  SurfaceBuilder(const ShapeMeasures& measures, double min_size, double least_distance, Random& random,
                 const Coarsening& coarsening)
      : coarsening_(coarsening),
        spacing_(kSurfaceSpacing * min_size),
        least_distance_(least_distance * min_size),
        clearance_(kEdgeClearance * min_size),
        random_(random),
        grid_(measures.bounds, 2 * spacing_, count_on(measures.area)) {}

  Surface build(const Outline& outline) {
    for (const OutlineEdge& edge : outline) add_edge(edge, points_between_ends(edge));
    for (Face& face : faces_) scatter_on(face);
    return joined();
  }

  Surface build_plain(const Outline& outline) {
    for (const OutlineEdge& edge : outline) add_edge(edge, even_points_on(edge));
    return joined();
  }

 private:
  Surface joined() {
    for (const Face& face : faces_) {
      for (const auto [a, b, c] : face.region.triangles()) {
        if (std::min({a, b, c}) % face.copies() != 0) continue;
        surface_.triangles.push_back({face.nodes[a], face.nodes[b], face.nodes[c]});
      }
    }
    wind_outwards(surface_);
    return std::move(surface_);
  }

  std::size_t count_on(double area) const { return static_cast<std::size_t>(area / (spacing_ * spacing_)); }

  NodeIndex add_node(const Vec3& position, int plane_axis = kNoPlane) {
    grid_.insert(surface_.vertices.size(), {position, position});
    surface_.vertices.push_back(position);
    plane_axes_.push_back(plane_axis);
    return surface_.vertices.size() - 1;
  }

  // A wall stays fine enough to be round.
  double scale_at(const Vec3& point, const Sheet& sheet) const {
    const double scale = coarsening_.scale_at(point, spacing_);
    return sheet.is_plane() ? scale : std::max(1.0, std::min(scale, kLongestArc * sheet.radius / (2 * spacing_)));
  }

  NodeIndex corner_at(const Vec3& position) {
    const auto found = std::ranges::find(surface_.vertices, position);
    return found == surface_.vertices.end() ? add_node(position) : found - surface_.vertices.begin();
  }

  // Up to `wanted` random cuts of the unit interval that leave no piece shorter than `least`.
  std::vector<double> cuts(double wanted, double least) {
    std::vector<double> places(static_cast<std::size_t>(std::max(0.0, std::min(wanted, 1 / least - 1))));
    const double slack = 1 - static_cast<double>(places.size() + 1) * least;
    for (double& place : places) place = slack * random_.uniform();
    std::ranges::sort(places);
    for (std::size_t i = 0; i < places.size(); ++i) places[i] += static_cast<double>(i + 1) * least;
    return places;
  }

  std::vector<Vec3> points_between_ends(const OutlineEdge& edge) {
    std::vector<Vec3> points;
    if (!edge.is_arc()) {
      const Vec3 line = edge.to - edge.from;
      for (const double share : cuts(norm(line) / spacing_, least_distance_ / norm(line))) {
        points.push_back(edge.from + share * line);
      }
      return points;
    }
    const Sheet& wall = edge.sheets[0];
    const Vec3 start = wall.flat(edge.from);
    const double length = arc_length(edge);
    // A tight arc needs its nodes more than they need their distance.
    const double longest = kLongestArc * wall.radius;
    const double least =
        std::min(2 * wall.radius * std::asin(std::min(1.0, least_distance_ / (2 * wall.radius))), longest);
    for (const double share : cuts(length / std::min(spacing_, longest), least / length)) {
      points.push_back(wall.point_at(start + Vec3{share * length}));
    }
    return points;
  }

  // They are a little uneven, or the three copies of a wall could be cut into triangles in different ways.
  std::vector<Vec3> even_points_on(const OutlineEdge& edge) {
    if (!edge.is_arc()) return {};
    const Sheet& wall = edge.sheets[0];
    const double length = arc_length(edge);
    const int pieces = static_cast<int>(std::ceil(length / (kPlainArc * wall.radius) - 1e-6));
    std::vector<Vec3> points;
    for (int i = 1; i < pieces; ++i)
      points.push_back(wall.point_at(wall.flat(edge.from) + Vec3{(i + 1e-3 * random_.uniform()) * length / pieces}));
    return points;
  }

  void add_edge(const OutlineEdge& edge, const std::vector<Vec3>& points) {
    std::vector<NodeIndex> chain = {corner_at(edge.from)};
    for (const Vec3& point : points) {
      const double scale = scale_at(point, edge.sheets[0]);
      const double room = std::min(norm(point - surface_.vertices[chain.back()]), 1.5 * norm(point - edge.to));
      if (scale == 1 || room >= scale * least_distance_) chain.push_back(add_node(point));
    }
    chain.push_back(corner_at(edge.to));
    for (const Sheet& sheet : edge.sheets) {
      const auto found = std::ranges::find(faces_, sheet, &Face::sheet);
      Face& face = found == faces_.end() ? faces_.emplace_back(Face{sheet}) : *found;
      for (std::size_t i = 1; i < chain.size(); ++i) {
        const NodeIndex from = face.add(chain[i - 1], surface_.vertices[chain[i - 1]]);
        face.join(from, face.add(chain[i], surface_.vertices[chain[i]]));
      }
    }
  }

  // A small face may be full before it has its share.
  void scatter_on(Face& face) {
    const auto [low, high] = face.bounds();
    const int axis = face.sheet.is_plane() ? face.sheet.axis : kNoPlane;
    auto left = static_cast<double>(count_on(face.area()));
    for (int failures = 0; left > 0 && failures < kTriesPerNode; ++failures) {
      const Vec3 flat{random_.between(low.x, high.x), random_.between(low.y, high.y)};
      const Vec3 point = face.sheet.point_at(flat);
      const double scale = scale_at(point, face.sheet);
      const double least_distance = scale * least_distance_;
      const auto too_close = [&](NodeIndex node) {
        const Vec3 offset = surface_.vertices[node] - point;
        const bool across_notch = axis != kNoPlane && plane_axes_[node] == axis && offset[axis] != 0;
        return !across_notch && norm(offset) < least_distance;
      };
      if (grid_.any_near(bounds_of(Sphere{point, least_distance}), too_close)) continue;
      if (!face.region.contains(flat) || face.region.distance_to_border(flat) < scale * clearance_) continue;
      face.add(add_node(point, axis), point);
      left -= scale * scale;
      failures = 0;
    }
  }

  const Coarsening& coarsening_;
  double spacing_;
  double least_distance_;
  double clearance_;
  Random& random_;
  BoxGrid grid_;
  Surface surface_;
  std::vector<int> plane_axes_;  // for each node inside a plane face, that face's axis
  std::vector<Face> faces_;
};

Surface remeshed(const Polyhedron& shape, double min_size, Random& random) {
  // Equilateral triangles of side 1.075·hs have a node for each hs². The scatter gives each seed its own surface.
  Surface surface = remesh(shape.surface, kSurfaceSpacing * min_size * random.between(1.04, 1.11));
  snap_coordinates(surface.vertices, 1e-9 * min_size);
  return surface;
}

}  // namespace

Surface surface_of(const Shape& shape, double min_size, Random& random, const Coarsening& coarsening,
                   double least_distance) {
  const ShapeMeasures measures = measures_of(shape);
  const auto draw = [&]<class Solid>(const Solid& solid) {
    if constexpr (std::is_same_v<Solid, Polyhedron>) {
      return remeshed(solid, min_size, random);
    } else {
      return SurfaceBuilder(measures, min_size, least_distance, random, coarsening).build(outline_of(solid));
    }
  };
  Surface surface = std::visit(draw, shape);
  restore_volume(surface, measures.volume, kEdgeClearance * min_size);
  return surface;
}

Surface plain_surface_of(const Shape& shape) {
  const ShapeMeasures measures = measures_of(shape);
  const auto draw = [&]<class Solid>(const Solid& solid) {
    if constexpr (std::is_same_v<Solid, Polyhedron>) {
      return solid.surface;
    } else {
      Random random(1);
      return SurfaceBuilder(measures, std::sqrt(measures.area), 0, random, {}).build_plain(outline_of(solid));
    }
  };
  return std::visit(draw, shape);
}

}  // namespace ldpm
