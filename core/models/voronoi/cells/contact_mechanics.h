#pragma once

#include <span>

#include "core/base/tensor.h"
#include "core/geometry/cells/voronoi_cells.h"
#include "core/mechanics/motion.h"
#include "core/models/voronoi/cells/damage_law.h"

// Compatibility and equilibrium of Voronoi cells: Eliáš, Eqs. 1 to 7 and 15. A motion has six entries a cell.
namespace ldpm {

inline Joint joint_of(const CellContact& contact) { return {contact.from_arm, contact.to_arm()}; }

struct ContactStrain {
  Vec3 normal;
  Vec3 shear;
  double stretch;  // εN

  // `imposed` is a normal strain that does not count.
  ContactStrain(const CellContact& contact, std::span<const double> motion, double imposed = 0);

  // In the undamaged contact.
  Vec3 stress(const ElasticParameters& elastic) const {
    return elastic.normal_modulus * (normal + elastic.alpha * shear);
  }
};

// Adds the internal forces of a stress on the contact.
void add_contact_forces(const CellContact& contact, const Vec3& stress, std::span<double> forces);

}  // namespace ldpm
