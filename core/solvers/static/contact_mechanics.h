#pragma once

#include <span>
#include <vector>

#include "core/base/tensor.h"
#include "core/geometry/cells/voronoi_cells.h"
#include "core/laws/damage/damage_law.h"
#include "core/mechanics/motion.h"

// Compatibility and equilibrium of Voronoi cells: Eliáš, Eqs. 1 to 7 and 15. A motion has six entries a cell.
namespace ldpm {

inline Joint joint_of(const CellContact& contact) { return {contact.from_arm, contact.to_arm()}; }

struct ContactStrain {
  Vec3 normal;
  Vec3 shear;
  double stretch;  // εN

  ContactStrain(const CellContact& contact, std::span<const double> motion);

  // In the undamaged contact.
  Vec3 stress(const ElasticParameters& elastic) const {
    return elastic.normal_modulus * (normal + elastic.alpha * shear);
  }
};

// Adds the internal forces of a stress on the contact.
void add_contact_forces(const CellContact& contact, const Vec3& stress, std::span<double> forces);

// The mean stress of each cell, from the fabric of its contact forces.
std::vector<SymmetricTensor> fabric_stresses(const VoronoiCells& cells, const ElasticParameters& elastic,
                                             std::span<const double> motion, std::span<const ContactHistory> history);

}  // namespace ldpm
