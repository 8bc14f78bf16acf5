#pragma once

#include <span>
#include <vector>

#include "core/geometry/cells/voronoi_cells.h"
#include "core/laws/damage/damage_law.h"
#include "core/elements/continuum/tet_stiffness.h"

// Compatibility and equilibrium of Voronoi cells: Eliáš, Eqs. 1 to 7 and 15. A motion has six entries a cell.
namespace ldpm {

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
