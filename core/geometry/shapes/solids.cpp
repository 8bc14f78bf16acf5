#include "core/geometry/shapes/solids.h"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "core/geometry/import/stl.h"
#include "core/geometry/shapes/shape_surface.h"
#include "core/geometry/surface/indexed_surface.h"
#include "core/geometry/surface/plane_region.h"
#include "core/geometry/surface/remesh.h"
#include "core/geometry/surface/surface_repair.h"

namespace ldpm {
namespace {

constexpr int kTubeSides = 48;
constexpr double kCoincidence = 1e-6;  // of a shape's size

// `place(point, end)` is where a point of the section lies at the end 0 or 1.
template <class Place>
Surface prism_surface(const PlaneRegion& section, const Place& place) {
  const auto count = static_cast<NodeIndex>(section.points.size());
  Surface surface;
  for (const int end : {0, 1}) {
    for (const Vec3& point : section.points) surface.vertices.push_back(place(point, end));
  }
  for (const auto [a, b, c] : section.triangles())
    surface.triangles.insert(surface.triangles.end(), {{a, b, c}, {count + a, count + b, count + c}});
  for (const auto [a, b] : section.border)
    surface.triangles.insert(surface.triangles.end(), {{a, b, count + b}, {a, count + b, count + a}});
  wind_outwards(surface);
  return surface;
}

void add_loop(const std::vector<Vec3>& corners, PlaneRegion& section) {
  const auto first = static_cast<NodeIndex>(section.points.size());
  const auto count = static_cast<NodeIndex>(corners.size());
  section.points.insert(section.points.end(), corners.begin(), corners.end());
  for (NodeIndex i = 0; i < count; ++i) section.border.push_back({first + i, first + (i + 1) % count});
}

// Its corners lie exactly on the axes, so that a plane of symmetry leaves no slivers.
std::vector<Vec3> polygon_like_circle(double diameter) {
  constexpr double kAngle = 2 * std::numbers::pi / kTubeSides;
  const double radius = diameter / 2 * std::sqrt(kAngle / std::sin(kAngle));
  const auto exact = [](double value) { return std::abs(value) < kCoincidence ? 0 : value; };
  std::vector<Vec3> corners;
  for (int i = 0; i < kTubeSides; ++i)
    corners.push_back(radius * Vec3{exact(std::cos(i * kAngle)), exact(std::sin(i * kAngle))});
  return corners;
}

void check_outline(const std::vector<Vec3>& corners, const Key& key) {
  if (corners.size() < 3) key.refuse("needs three different corners or more");
  const auto [low, high] = bounds_of(corners);
  const auto next = [&](std::size_t i) { return corners[(i + 1) % corners.size()]; };
  const auto side = [&](std::size_t i, const Vec3& point) { return cross(next(i) - corners[i], point - corners[i]).z; };
  for (std::size_t i = 0; i < corners.size(); ++i) {
    for (std::size_t k = 0; k < corners.size(); ++k) {
      if (k == i || k == (i + 1) % corners.size()) continue;
      const double distance = norm(nearest_on_segment(corners[i], next(i), corners[k]) - corners[k]);
      const bool crosses = side(i, corners[k]) * side(i, next(k)) < 0 && side(k, corners[i]) * side(k, next(i)) < 0;
      if (!crosses && distance > kCoincidence * norm(high - low)) continue;
      key.refuse(
          fmt::format("crosses or touches itself on the side from [{:g}, {:g}] to [{:g}, {:g}]; list the "
                      "corners in turn around the section",
                      corners[i].x, corners[i].y, next(i).x, next(i).y));
    }
  }
}

Surface carvable_surface(const Shape& shape) {
  const auto* cylinder = std::get_if<Cylinder>(&shape);
  if (cylinder == nullptr || !cylinder->notches.empty()) return plain_surface_of(shape);
  return tube_surface({{}, {0, 0, cylinder->height}, cylinder->diameter});
}

void check_mirror_image(const Surface& surface, const Symmetry& symmetry) {
  constexpr double kFaceting = 0.004;  // of the least width, by which the chords of a round wall may differ
  const auto [low, high] = bounds_of(surface.vertices);
  const double leeway = kFaceting * std::min({high.x - low.x, high.y - low.y, high.z - low.z});
  const IndexedSurface skin(surface);
  std::vector<Vec3> points = surface.vertices;
  for (const auto [a, b, c] : surface.triangles) points.push_back((points[a] + points[b] + points[c]) / 3);
  for (const int axis : symmetry.axes()) {
    for (const Vec3& point : points) {
      if (skin.distance_to(symmetry.mirrored(point, 1U << axis), 2 * leeway) <= leeway) continue;
      refuse_asymmetry(axis, "the surface at " + place_words(point) + " has no mirror image");
    }
  }
}

}  // namespace

Surface extrusion_of(std::vector<Vec3> outline, int axis, double length, const Key& key) {
  outline.erase(std::unique(outline.begin(), outline.end()), outline.end());
  if (outline.size() > 1 && outline.front() == outline.back()) outline.pop_back();
  check_outline(outline, key);
  PlaneRegion section;
  add_loop(outline, section);
  const std::array<int, 2> others = axes_across(axis);
  return prism_surface(section, [&](const Vec3& point, int end) {
    return point.x * unit_vector(others[0]) + point.y * unit_vector(others[1]) + end * length * unit_vector(axis);
  });
}

Surface box_surface(const Bounds& box) {
  PlaneRegion section;
  add_loop({{box.low.x, box.low.y}, {box.high.x, box.low.y}, {box.high.x, box.high.y}, {box.low.x, box.high.y}},
           section);
  return prism_surface(section, [&](const Vec3& point, int end) {
    return Vec3{point.x, point.y, (end == 0 ? box.low : box.high).z};
  });
}

Surface tube_surface(const Tube& tube) {
  PlaneRegion section;
  add_loop(polygon_like_circle(tube.diameter), section);
  if (tube.inner_diameter > 0) add_loop(polygon_like_circle(tube.inner_diameter), section);
  const Vec3 first = across(tube.axis());
  const Vec3 second = cross(tube.axis(), first);
  return prism_surface(section, [&](const Vec3& point, int end) {
    return (end == 0 ? tube.from : tube.to) + point.x * first + point.y * second;
  });
}

Carver::Carver(const Shape& blank)
    : bounds_(measures_of(blank).bounds), size_(norm(bounds_.high - bounds_.low)), surface_(carvable_surface(blank)) {}

// A cutter that ends on the outside goes on beyond it, so that rounding leaves no skin.
void Carver::cut(Bounds box, const Key& key) {
  const double rounding = kCoincidence * size_;
  for (int axis = 0; axis < 3; ++axis) {
    if (box.high[axis] - box.low[axis] < rounding) key.refuse("has no volume; give two opposite corners");
    if (box.high[axis] < bounds_.low[axis] + rounding || box.low[axis] > bounds_.high[axis] - rounding) continue;
    if (box.low[axis] < bounds_.low[axis] + rounding) box.low[axis] = bounds_.low[axis] - size_;
    if (box.high[axis] > bounds_.high[axis] - rounding) box.high[axis] = bounds_.high[axis] + size_;
  }
  remove(box_surface(box), key);
}

void Carver::cut(Tube tube, const Key& key) {
  const Vec3 axis = tube.axis();
  const auto leaves = [&](const Vec3& end, double way) {
    return distance_to(bounds_, end + way * kCoincidence * size_ * axis) > 0;
  };
  const bool leaves_first = leaves(tube.from, -1) && !leaves(tube.from, 1);
  if (leaves(tube.to, 1) && !leaves(tube.to, -1)) tube.to += size_ * axis;
  if (leaves_first) tube.from -= size_ * axis;
  remove(tube_surface(tube), key);
}

void Carver::cut(const Notch& notch, const Key& key) {
  const Bounds slot = slot_of(notch, bounds_);
  if (notch.face != Notch::Face::kAround) return cut(slot, key);
  const double diameter = bounds_.high.x - bounds_.low.x;
  cut(Tube{{0, 0, slot.low.z}, {0, 0, slot.high.z}, 2 * diameter, diameter - 2 * notch.depth}, key);
}

void Carver::halve(const Symmetry& symmetry, const Key& key) {
  check_mirror_image(surface_, symmetry);
  for (const int axis : symmetry.axes()) {
    for (Vec3& vertex : surface_.vertices) {
      if (has_axis(symmetry.through(vertex), axis)) vertex[axis] = symmetry.middle[axis];
    }
    Bounds beyond = bounds_;
    beyond.low[axis] = symmetry.middle[axis];
    cut(beyond, key);
  }
}

void Carver::remove(const Surface& cutter, const Key& key) {
  const double before = volume_of(surface_);
  const std::optional<Surface> rest = difference(surface_, cutter);
  if (rest && rest->triangles.empty()) key.refuse("leaves nothing of the specimen");
  std::vector<Vec3> corners;
  for (const Triangle& triangle : rest ? rest->triangles : std::vector<Triangle>()) {
    for (const NodeIndex corner : triangle) corners.push_back(rest->vertices[corner]);
  }
  try {
    surface_ = solid_surface(std::move(corners), 1, "");
  } catch (const InputError&) {
    key.refuse("cuts the specimen in two, or just touches a face or another cut; move it a little");
  }
  if (volume_of(surface_) < (1 - kCoincidence * kCoincidence) * before) return;
  key.refuse(fmt::format("cuts nothing from the specimen, which spans [{:g}, {:g}, {:g}] to [{:g}, {:g}, {:g}] mm",
                         bounds_.low.x, bounds_.low.y, bounds_.low.z, bounds_.high.x, bounds_.high.y, bounds_.high.z));
}

}  // namespace ldpm
