#include "core/geometry/cells/voronoi_domain.h"

#include <numbers>

namespace ldpm {
namespace {

constexpr int kSides = 64;
constexpr double kSideAngle = 2 * std::numbers::pi / kSides;

// Anticlockwise about z for the axis 2, or about y for 1.
Vec3 direction_at(double angle, int axis) {
  return std::cos(angle) * unit_vector(0) + std::sin(angle) * unit_vector(axis == 2 ? 1 : 2);
}

HalfSpace polygon_side(const Vec3& centre, double radius, int axis, int side) {
  const Vec3 normal = direction_at((side + 0.5) * kSideAngle, axis);
  return {normal, dot(normal, centre) + radius * std::sqrt(kSideAngle / 2 / std::tan(kSideAngle / 2))};
}

ConvexSet prism(const Vec3& centre, double radius, int axis) {
  ConvexSet set;
  for (int side = 0; side < kSides; ++side) set.sides.push_back(polygon_side(centre, radius, axis, side));
  return set;
}

ConvexSet box_set(const Bounds& box) {
  ConvexSet set;
  for (int axis = 0; axis < 3; ++axis) {
    set.sides.insert(set.sides.end(), {{unit_vector(axis), box.high[axis]}, {-1 * unit_vector(axis), -box.low[axis]}});
  }
  return set;
}

Slit slit_of(const Notch& notch, const Bounds& bounds) {
  // The slot reaches well out of the specimen, so that none of its sides lies in a face of it.
  Bounds slot = slot_of(notch, bounds);
  for (int axis = 0; axis < 3; ++axis) {
    const double extent = bounds.high[axis] - bounds.low[axis];
    if (slot.low[axis] == bounds.low[axis]) slot.low[axis] -= extent;
    if (slot.high[axis] == bounds.high[axis]) slot.high[axis] += extent;
  }
  Slit slit{notch.across_axis(), notch.position, notch.width};
  for (int side = 0; side < (notch.face == Notch::Face::kAround ? kSides : 1); ++side) {
    std::vector<HalfSpace>& sides = slit.voids.emplace_back(box_set(slot)).sides;
    if (notch.face != Notch::Face::kAround) continue;
    const HalfSpace core = polygon_side({}, bounds.high.x - notch.depth, 2, side);
    sides.insert(sides.begin(), {{direction_at(side * kSideAngle - std::numbers::pi / 2, 2), 0},
                                 {direction_at((side + 1) * kSideAngle + std::numbers::pi / 2, 2), 0},
                                 {-1 * core.normal, -core.offset}});
  }
  return slit;
}

}  // namespace

bool VoronoiDomain::contains(const Vec3& point, double margin) const {
  if (skin) return skin->contains(point, margin);
  const auto swallows = [&](const ConvexSet& hole) {
    return std::ranges::all_of(hole.sides, [&](const HalfSpace& side) { return side.height_of(point) < -margin; });
  };
  return distance_to(bounds, point) <= margin && body.height_of(point) <= margin &&
         std::ranges::none_of(voids, swallows);
}

VoronoiDomain domain_of(const Shape& shape, const std::optional<Bounds>& box) {
  const Bounds whole = measures_of(shape).bounds;
  VoronoiDomain domain{.bounds = whole};
  std::vector<Notch> notches;
  if (const auto* block = std::get_if<Box>(&shape)) notches = block->notches;
  if (const auto* cylinder = std::get_if<Cylinder>(&shape)) {
    notches = cylinder->notches;
    domain.body = prism({}, cylinder->diameter / 2, 2);
    const Vec3 corners = 0.001 * Vec3{cylinder->diameter, cylinder->diameter, 0};
    domain.bounds = {whole.low - corners, whole.high + corners};
  }
  if (const auto* bone = std::get_if<Dogbone>(&shape)) {
    for (const double x : {bone->hollow() - bone->radius(), bone->size.x - bone->hollow() + bone->radius()}) {
      domain.voids.push_back(prism({x, 0, bone->size.z / 2}, bone->radius(), 1));
    }
  }
  if (const auto* disc = std::get_if<HalfDisc>(&shape)) {
    notches = disc->notches;
    domain.body = prism({}, disc->diameter / 2, 1);
  }
  for (const Notch& notch : notches) {
    const Slit& slit = domain.slits.emplace_back(slit_of(notch, whole));
    domain.voids.insert(domain.voids.end(), slit.voids.begin(), slit.voids.end());
  }
  for (int axis = 0; box && axis < 3; ++axis) {
    domain.bounds.low[axis] = std::max(domain.bounds.low[axis], box->low[axis]);
    domain.bounds.high[axis] = std::min(domain.bounds.high[axis], box->high[axis]);
  }
  return domain;
}

VoronoiDomain domain_of(const Mesostructure& mesh) {
  Surface surface{mesh.positions, boundary_of(mesh)};
  const double spacing = std::sqrt(2 * area_of(surface) / static_cast<double>(surface.triangles.size()));
  const auto skin = std::make_shared<const Skin>(std::move(surface), spacing);
  const Vec3 rim{spacing, spacing, spacing};  // The skin alone is to cut the cells.
  return {.bounds = {skin->bounds().low - rim, skin->bounds().high + rim}, .skin = skin};
}

}  // namespace ldpm
