#pragma once

#include <map>
#include <set>

#include "core/loading/symmetry/whole.h"

namespace ldpm {

// How the platens and actuators of a whole mirror each other. It throws InputError if they do not.
//
// Two platens may mirror each other although only one of them rests, as in compression. The specimen is then symmetric
// about a plane that moves, so each motion of the whole is that of the part plus a shift.
class MirroredRig {
 public:
  // An actuator is `sign` times the mirror image of the one that stands for it. Its load is `factor` times the part's.
  struct Role {
    std::size_t original;
    double sign = 1;
    double factor = 1;
  };

  // It gives the whole the images of its remaining bodies, which follow `part_bodies` in the part.
  MirroredRig(Whole& whole, const RigSpec& spec, std::size_t part_bodies);

  // A motion of the whole, in those of the part.
  Pattern folded(const Pattern& motion) const;
  // Whether it rests in the whole, and moves in the part.
  bool is_released(Dof dof) const { return released_.contains(dof); }
  const std::vector<Role>& roles() const { return roles_; }

 private:
  void match_platens(std::size_t part_bodies);
  void check_supports(int axis);
  void check_contacts(int axis) const;
  void match_actuators();
  Role twin_of(std::size_t actuator, int axis) const;
  Dof twin_dof(Dof dof, int axis) const;
  std::string name_of(Dof dof) const;

  Whole& whole_;
  const Loading& loading_;
  const RigSpec& spec_;
  std::array<Pattern, 3> shifts_;
  std::set<Dof> released_;
  std::map<Dof, Pattern> levers_;  // of those platens that are not their own mirror image, at their jack
  std::vector<Role> roles_;
};

}  // namespace ldpm
