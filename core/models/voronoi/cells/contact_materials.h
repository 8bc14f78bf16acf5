#pragma once

#include <span>
#include <vector>

#include "core/models/voronoi/cells/cell_coupling.h"
#include "core/models/voronoi/cells/contact_mechanics.h"
#include "core/models/voronoi/cells/damage_law.h"

namespace ldpm {

// What each contact of one tessellation is made of, and how it is made to swell. `model` and `cells` must outlive it.
class ContactMaterials {
 public:
  ContactMaterials(const CellModel& model, const Nuclei& nuclei, const VoronoiCells& cells,
                   const CellCoupling& coupling);

  MaterialIndex material(std::size_t contact) const { return materials_[contact]; }
  const ElasticParameters& elastic(std::size_t contact) const { return parameters_[material(contact)].elastic; }
  double tensile_strength(std::size_t contact) const {
    return strengths_[contact] * parameters_[material(contact)].tensile_strength;
  }

  // Less what is imposed.
  ContactStrain strain(std::size_t contact, std::span<const double> motion) const;

  // Adds the internal forces of the contact, on its cells and on the imposed strains.
  void add_forces(std::size_t contact, double damage, std::span<const double> motion, std::span<double> forces) const;

  // As in DamageLaw.
  double overstrain(std::size_t contact, std::span<const double> motion) const;
  ContactHistory after(std::size_t contact, const ContactHistory& before, std::span<const double> motion) const;

  // The mean stress of each cell, from the fabric of its contact forces.
  std::vector<SymmetricTensor> cell_stresses(std::span<const double> motion,
                                             std::span<const ContactHistory> history) const;

 private:
  // εN and α·εT², over the contact's strength. A stronger contact does at greater strains what the law's own does.
  std::pair<double, double> scaled_strain(std::size_t contact, std::span<const double> motion) const;

  const VoronoiCells& cells_;
  std::span<const ConfinementShearParameters> parameters_;
  std::vector<DamageLaw> laws_;
  std::vector<MaterialIndex> materials_;
  std::vector<double> strengths_;
  std::vector<Dof> strain_unknowns_;
  std::vector<double> strain_shares_;  // for each contact, of each of those
};

}  // namespace ldpm
