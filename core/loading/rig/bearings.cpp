#include "core/loading/rig/bearings.h"

#include <fmt/format.h>
#include <algorithm>
#include <numbers>

#include "core/mechanics/motion.h"

namespace ldpm {

// A cell is rigid, so it carries a point by itself, however narrow the platen. An elastic part interpolates.
static Pattern surface_motion(const CellPiece& cell, int component, const Specimen& specimen) {
  const FacePiece& piece = cell.piece;
  if (specimen.is_in_lattice(std::ranges::max(piece.face)))
    return rigid_motion(cell.owner, piece.centroid - specimen.position(cell.owner), component);
  Pattern motion;
  for (int k = 0; k < 3; ++k) motion.push_back({dof_of(piece.face[k], component), piece.thirds[k] / 3});
  return motion;
}

std::vector<CellPiece> seat_of(const PlatenSpec& given, int axis, const Specimen& specimen) {
  specimen.check(given.on, given.key.child("on"));
  std::vector<CellPiece> seat = cell_patch(specimen, given.on);
  std::erase_if(seat,
                [&](const CellPiece& cell) { return std::abs(normalized(cell.piece.area)[axis]) < kLeastFacing; });
  if (!seat.empty()) return seat;
  if (given.is_standard) {
    throw InputError::at_key(
        "test",
        fmt::format("finds no surface for its platen \"{}\"; check test.span, or widen test.strip_width", given.name));
  }
  given.key.refuse("on", fmt::format("selects no area of the surface that faces along {}, so there is nothing to bear "
                                     "on; give a face, or a box around a part of one",
                                     "xyz"[axis]));
}

Vec3 middle_of(std::span<const CellPiece> seat, int axis) {
  Vec3 moment;
  double area = 0;
  for (const auto& [owner, piece] : seat) {
    moment += std::abs(piece.area[axis]) * piece.centroid;
    area += std::abs(piece.area[axis]);
  }
  return moment / area;
}

Bearing bearing_on(std::span<const CellPiece> seat, const Platen& platen, const PlatenSpec& given,
                   const Specimen& specimen) {
  Bearing bearing{.body = platen.body, .friction = platen.friction, .pad = given.pad, .is_packed = given.is_packed};
  for (const CellPiece& cell : seat) {
    const auto relative = [&](int turns) {
      const int component = (platen.axis + turns) % 3;
      Pattern motion = surface_motion(cell, component, specimen);
      add_scaled(platen.motion_at(cell.piece.centroid, component), -1, motion);
      return motion;
    };
    const double facing = cell.piece.area[platen.axis];
    bearing.points.push_back({scaled(relative(0), std::copysign(1.0, facing)),
                              {relative(1), relative(2)},
                              std::abs(facing),
                              cell.piece.centroid});
  }
  return bearing;
}

// The motion of a rigid body at `arm` from its node, along a direction.
static void add_motion(NodeIndex node, const Vec3& arm, const Vec3& direction, Pattern& pattern) {
  for (int axis = 0; axis < 3; ++axis) {
    if (direction[axis] != 0) add_scaled(rigid_motion(node, arm, axis), direction[axis], pattern);
  }
}

Bearing bearing_under(const BarMesh::Head& head, const Specimen& specimen) {
  constexpr double kPointsPerSpacing = 3;
  constexpr double kFarthestCell = 1.5;  // in node spacings; beyond it, the head overhangs the concrete
  const Vec3 centre = specimen.position(head.node);
  const double spacing = specimen.node_spacing();
  const double inner = specimen.bars().kinds[head.kind].diameter / 2;
  const double outer = head.diameter / 2;
  std::vector<NodeIndex> cells;
  for (NodeIndex node = 0; node < specimen.positions().size(); ++node) {
    const Vec3 arm = specimen.position(node) - centre;
    const double reach = outer + (specimen.is_in_lattice(node) ? kFarthestCell * spacing : HUGE_VAL);
    if (dot(arm, head.inward) > -specimen.rounding() && norm(arm) < reach) cells.push_back(node);
  }
  const std::array sides = {across(head.inward), cross(head.inward, across(head.inward))};
  const int rings = static_cast<int>(std::ceil(kPointsPerSpacing * (outer - inner) / spacing));
  Bearing bearing{.body = head.node, .is_head = true};
  for (int ring = 0; ring < rings && !cells.empty(); ++ring) {
    const double radius = std::lerp(inner, outer, (ring + 0.5) / rings);
    const int count = 4 * static_cast<int>(std::ceil(kPointsPerSpacing * std::numbers::pi * radius / (2 * spacing)));
    for (int i = 0; i < count; ++i) {
      const double angle = 2 * std::numbers::pi * (i + 0.5) / count;
      const Vec3 place = centre + radius * (std::cos(angle) * sides[0] + std::sin(angle) * sides[1]);
      const auto distance = [&](NodeIndex node) { return norm(specimen.position(node) - place); };
      const NodeIndex cell = std::ranges::min(cells, {}, distance);
      const bool is_rigid = specimen.is_in_lattice(cell);
      if (distance_to(specimen.bounds(), place) > specimen.rounding() ||
          (is_rigid && distance(cell) > kFarthestCell * spacing))
        continue;
      const auto relative = [&](const Vec3& direction) {
        Pattern motion;
        add_motion(cell, is_rigid ? place - specimen.position(cell) : Vec3{}, direction, motion);
        add_motion(head.node, place - centre, -1 * direction, motion);
        return merged(std::move(motion));
      };
      bearing.points.push_back({relative(-1 * head.inward),
                                {relative(sides[0]), relative(sides[1])},
                                2 * std::numbers::pi * radius * (outer - inner) / (rings * count),
                                place});
    }
  }
  if (bearing.points.empty())
    Key{entry_key("bars", head.kind)}.refuse(
        "heads", "finds no concrete to bear on; bury the head deeper, or use finer aggregate");
  return bearing;
}

}  // namespace ldpm
