#pragma once

#include <span>

#include "core/geometry/mesostructure.h"
#include "core/mechanics/dofs.h"

namespace ldpm {

// The rigid motion of a node's cell.
struct Motion {
  Vec3 shift;  // mm
  Vec3 turn;   // rad

  Motion(const Vec3& shift, const Vec3& turn) : shift(shift), turn(turn) {}
  Motion(std::span<const double> displacements, NodeIndex node) {
    for (int axis = 0; axis < 3; ++axis) {
      shift[axis] = displacements[dof_of(node, axis)];
      turn[axis] = displacements[dof_of(node, 3 + axis)];
    }
  }

  Vec3 at(const Vec3& arm) const { return shift + cross(turn, arm); }
};

// A point where two cells meet, by its arms from their nodes: Cusatis et al. 2011, Eqs. 4 to 9, and Eliáš, Eq. 2.
struct Joint {
  Vec3 from_arm;
  Vec3 to_arm;

  Vec3 jump(const Motion& from, const Motion& to) const { return to.at(to_arm) - from.at(from_arm); }
  Vec3 mean(const Motion& from, const Motion& to) const { return (to.at(to_arm) + from.at(from_arm)) / 2; }
};

// One component of the motion of a rigid body, at `arm` from its reference point: u + θ × r, or θ.
inline Pattern rigid_motion(std::size_t body, const Vec3& arm, int component) {
  Pattern pattern = {{dof_of(body, component), 1}};
  for (int about = 0; about < 3 && component < 3; ++about) {
    const double weight = cross(unit_vector(about), arm)[component];
    if (weight != 0) pattern.push_back({dof_of(body, 3 + about), weight});
  }
  return pattern;
}

}  // namespace ldpm
