#include "core/geometry/shape_surface.h"

#include <algorithm>
#include <functional>
#include <numbers>

#include "core/geometry/box_grid.h"
#include "core/geometry/plane_delaunay.h"
#include "core/geometry/random.h"

namespace ldpm {
namespace {

constexpr double kTurn = 2 * std::numbers::pi;
constexpr int kTriesPerNode = 500;

// Puts nodes on edges and faces, and keeps them apart.
class NodeScatter {
 public:
  NodeScatter(const Bounds& bounds, double area, double min_size, Random& random)
      : spacing_(kSurfaceSpacing * min_size),
        least_distance_(kSurfaceNodeSize * min_size),
        random_(random),
        grid_(bounds, 2 * spacing_, count_on(area)) {}

  void add(const Vec3& node) {
    grid_.insert(nodes_.size(), {node, node});
    nodes_.push_back(node);
  }

  // Between the ends, which are nodes already.
  void on_line(const Vec3& from, const Vec3& to) {
    const double length = norm(to - from);
    for (const double share : cuts(length / spacing_, least_distance_ / length)) add(from + share * (to - from));
  }

  void on_circle(double radius, double z) {
    const double start = random_.uniform();
    const auto add_at = [&](double turns) {
      add({radius * std::cos(kTurn * turns), radius * std::sin(kTurn * turns), z});
    };
    add_at(start);
    const double least_turns = 2 * std::asin(least_distance_ / (2 * radius)) / kTurn;
    for (const double share : cuts(kTurn * radius / spacing_ - 1, least_turns)) add_at(start + share);
  }

  // `point_at` maps the unit square evenly onto the face. A small face may be full before it has its share.
  void on_face(double area, const std::function<Vec3(double, double)>& point_at) {
    std::size_t left = count_on(area);
    for (int failures = 0; left > 0 && failures < kTriesPerNode; ++failures) {
      const double u = random_.uniform();
      const Vec3 point = point_at(u, random_.uniform());
      const auto too_close = [&](NodeIndex node) { return norm(nodes_[node] - point) < least_distance_; };
      if (grid_.any_near(bounds_of(Sphere{point, least_distance_}), too_close)) continue;
      add(point);
      --left;
      failures = 0;
    }
  }

  const std::vector<Vec3>& nodes() const { return nodes_; }

 private:
  std::size_t count_on(double area) const { return static_cast<std::size_t>(area / (spacing_ * spacing_)); }

  // Up to `wanted` random cuts of the unit interval that leave no piece shorter than `least`.
  std::vector<double> cuts(double wanted, double least) {
    std::vector<double> places(static_cast<std::size_t>(std::max(0.0, std::min(wanted, 1 / least - 1))));
    const double slack = 1 - static_cast<double>(places.size() + 1) * least;
    for (double& place : places) place = slack * random_.uniform();
    std::ranges::sort(places);
    for (std::size_t i = 0; i < places.size(); ++i) places[i] += static_cast<double>(i + 1) * least;
    return places;
  }

  double spacing_;
  double least_distance_;
  Random& random_;
  BoxGrid grid_;
  std::vector<Vec3> nodes_;
};

// Joins the nodes of the convex face that lies at `level` along `axis`. A face at 0 looks down the axis.
void add_plane_face(Surface& surface, int axis, double level) {
  std::vector<NodeIndex> nodes;
  std::vector<Vec3> flat;
  for (NodeIndex node = 0; node < surface.vertices.size(); ++node) {
    const Vec3& point = surface.vertices[node];
    if (point[axis] != level) continue;
    nodes.push_back(node);
    flat.push_back({point[(axis + 1) % 3], point[(axis + 2) % 3]});
  }
  for (auto [a, b, c] : plane_delaunay(flat)) {
    if (level == 0) std::swap(b, c);
    surface.triangles.push_back({nodes[a], nodes[b], nodes[c]});
  }
}

// Joins the first `count` nodes. The wall is unrolled three times over, so that the middle copy has no seam.
void add_cylinder_wall(Surface& surface, NodeIndex count, double radius) {
  std::vector<Vec3> flat;
  for (NodeIndex node = 0; node < count; ++node) {
    const Vec3& point = surface.vertices[node];
    for (const double turns : {0, -1, 1})
      flat.push_back({radius * (std::atan2(point.y, point.x) + turns * kTurn), point.z});
  }
  for (const auto [a, b, c] : plane_delaunay(flat)) {
    if (std::min({a, b, c}) % 3 == 0) surface.triangles.push_back({a / 3, b / 3, c / 3});
  }
}

Surface surface_for(const Box& box, double min_size, Random& random) {
  const Vec3& size = box.size;
  NodeScatter scatter({{}, size}, measures_of(box).area, min_size, random);
  const auto corner = [&](int bits) {
    return Vec3{bits & 1 ? size.x : 0, bits & 2 ? size.y : 0, bits & 4 ? size.z : 0};
  };
  for (int bits = 0; bits < 8; ++bits) {
    scatter.add(corner(bits));
    for (const int bit : {1, 2, 4}) {
      if ((bits & bit) == 0) scatter.on_line(corner(bits), corner(bits | bit));
    }
  }
  for (int axis = 0; axis < 3; ++axis) {
    const Vec3 along = corner(1 << (axis + 1) % 3);
    const Vec3 across = corner(1 << (axis + 2) % 3);
    for (const Vec3& origin : {Vec3{}, corner(1 << axis)}) {
      scatter.on_face(norm(along) * norm(across), [&](double u, double v) { return origin + u * along + v * across; });
    }
  }

  Surface surface{scatter.nodes()};
  for (int axis = 0; axis < 3; ++axis) {
    for (const double level : {0.0, size[axis]}) add_plane_face(surface, axis, level);
  }
  return surface;
}

Surface surface_for(const Cylinder& cylinder, double min_size, Random& random) {
  const double radius = cylinder.diameter / 2;
  const double height = cylinder.height;
  const auto polar = [](double r, double turns, double z) {
    return Vec3{r * std::cos(kTurn * turns), r * std::sin(kTurn * turns), z};
  };
  NodeScatter scatter({{-radius, -radius, 0}, {radius, radius, height}}, measures_of(cylinder).area, min_size, random);
  for (const double z : {0.0, height}) scatter.on_circle(radius, z);
  scatter.on_face(kTurn * radius * height, [&](double u, double v) { return polar(radius, u, v * height); });
  const NodeIndex wall_nodes = scatter.nodes().size();
  // Nodes of an end keep clear of the rim, or one could fall outside the chord between two rim nodes.
  const double inner = radius - 0.75 * min_size;
  for (const double z : {0.0, height}) {
    scatter.on_face(kTurn * radius * radius / 2, [&](double u, double v) { return polar(inner * std::sqrt(v), u, z); });
  }

  Surface surface{scatter.nodes()};
  add_cylinder_wall(surface, wall_nodes, radius);
  for (const double z : {0.0, height}) add_plane_face(surface, 2, z);
  return surface;
}

}  // namespace

Surface surface_of(const Shape& shape, double min_size, Random& random) {
  return std::visit([&](const auto& solid) { return surface_for(solid, min_size, random); }, shape);
}

}  // namespace ldpm
