#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/loading/rig_spec.h"

namespace ldpm {

// The cosine of 60°. A steeper face is beside a platen, and not under it.
inline constexpr double kLeastFacing = 0.5;

// A rigid body with six degrees of freedom, to which nodes are tied (Cusatis et al. 2006, section 5). One that only
// bears has no nodes.
struct Platen {
  std::size_t body;
  std::vector<NodeIndex> nodes;
  int axis;     // normal to the platen
  double sign;  // of its positive travel along that axis
  Vec3 center;
  Contact contact;
  FrictionLaw friction;
  // With a lever, a platen's own degree of freedom along its axis is the jack's travel, and this is added to it.
  Pattern lever;

  Dof travel_dof() const { return dof_of(body, axis); }
  // One component of the platen's motion, at its center.
  Pattern motion(int component) const { return motion_at(center, component); }
  // The same at a point: u + θ × r, or θ.
  Pattern motion_at(const Vec3& point, int component) const;
};

// One jack moves both platens, so that the follower, which is otherwise free, carries `ratio` times the leader's load.
void join_by_lever(Platen& leader, const Platen& follower, double ratio);

// Adds the platens' links and friction contacts; one with no nodes is passed over. A node on two platens follows each
// along its axis, and the first in all else. Returns the index of a platen that this leaves with no node to move, if
// there is one.
std::optional<std::size_t> attach_platens(const Specimen& specimen, std::span<const Platen> platens, Loading& loading);

}  // namespace ldpm
