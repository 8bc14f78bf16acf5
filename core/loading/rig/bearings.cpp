#include "core/loading/rig/bearings.h"

#include <fmt/format.h>
#include <algorithm>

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
    bearing.points.push_back(
        {scaled(relative(0), std::copysign(1.0, facing)), {relative(1), relative(2)}, std::abs(facing)});
  }
  return bearing;
}

}  // namespace ldpm
