#pragma once

#include <vector>

#include "core/loading/specimen/specimen.h"

namespace ldpm {

// The ways in which the specimen, the platens and their plates can move as rigid bodies, with nothing strained.
// Friction counts as holding, and bars as fast in the concrete, so no motion is taken for free that is not.
class FreeMotions {
 public:
  // Six components for each body, the specimen first. Turns are times the specimen's size, so that all are alike.
  using Mode = std::vector<double>;

  // With the supports and links of the loading, and no actuator under displacement control. `specimen` and `bodies`
  // must outlive it.
  FreeMotions(const Specimen& specimen, const ElasticBodies& bodies, const Loading& loading);

  void hold(Dof dof);
  // Keeps the specimen from turning about an axis.
  void hold_turn(int axis);

  // One on which these forces do work, if there is any.
  const Mode* driven_by(const Pattern& forces) const;
  bool moves(const Mode& mode, Dof dof) const;

 private:
  Pattern components_of(Dof dof) const;
  // Whether anything resists a turn of this node.
  bool has_stiffness(Dof dof) const;
  void hold_at_zero(const Pattern& relation);
  void keep_at_zero(const Pattern& components);

  const Specimen* specimen_;
  const ElasticBodies* bodies_;
  PlatenBodies platens_;
  std::size_t first_plate_node_;
  std::vector<std::size_t> plate_bodies_;  // of each node of a plate
  std::vector<Mode> modes_;
};

}  // namespace ldpm
