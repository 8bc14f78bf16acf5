#include "core/models/voronoi/cells/contact_materials.h"

#include "core/base/parallel.h"

namespace ldpm {

ContactMaterials::ContactMaterials(const CellModel& model, const Nuclei& nuclei, const VoronoiCells& cells,
                                   const CellCoupling& coupling)
    : cells_(cells),
      parameters_(model.voronoi.laws),
      laws_(parameters_.begin(), parameters_.end()),
      materials_(cells.contacts.size()),
      strengths_(cells.contacts.size(), 1),
      strain_unknowns_(coupling.strain_unknowns),
      strain_shares_(cells.contacts.size() * strain_unknowns_.size()) {
  parallel_for(cells.contacts.size(), 512, [&](std::size_t i) {
    const Vec3& from = nuclei.points[cells.contacts[i].from].position;
    const Vec3& to = nuclei.points[cells.contacts[i].to].position;
    materials_[i] = model.material_map.material_between(from, to);
    if (model.random_field) strengths_[i] = model.random_field->at((from + to) / 2);
    for (std::size_t k = 0; k < strain_unknowns_.size(); ++k)
      strain_shares_[i * strain_unknowns_.size() + k] = model.strains[k].share((from + to) / 2);
  });
}

ContactStrain ContactMaterials::strain(std::size_t contact, std::span<const double> motion) const {
  double imposed = 0;
  for (std::size_t k = 0; k < strain_unknowns_.size(); ++k)
    imposed += strain_shares_[contact * strain_unknowns_.size() + k] * motion[strain_unknowns_[k]];
  return {cells_.contacts[contact], motion, imposed};
}

void ContactMaterials::add_forces(std::size_t contact, double damage, std::span<const double> motion,
                                  std::span<double> forces) const {
  const CellContact& face = cells_.contacts[contact];
  const Vec3 stress = (1 - damage) * strain(contact, motion).stress(elastic(contact));
  add_contact_forces(face, stress, forces);
  for (std::size_t k = 0; k < strain_unknowns_.size(); ++k) {
    forces[strain_unknowns_[k]] -=
        strain_shares_[contact * strain_unknowns_.size() + k] * face.area * face.length * dot(stress, face.normal);
  }
}

std::pair<double, double> ContactMaterials::scaled_strain(std::size_t contact, std::span<const double> motion) const {
  const ContactStrain whole = strain(contact, motion);
  const double strength = strengths_[contact];
  return {whole.stretch / strength, elastic(contact).alpha * dot(whole.shear, whole.shear) / (strength * strength)};
}

double ContactMaterials::overstrain(std::size_t contact, std::span<const double> motion) const {
  const auto [normal, shear_squared] = scaled_strain(contact, motion);
  return laws_[material(contact)].overstrain(normal, shear_squared);
}

ContactHistory ContactMaterials::after(std::size_t contact, const ContactHistory& before,
                                       std::span<const double> motion) const {
  const auto [normal, shear_squared] = scaled_strain(contact, motion);
  return laws_[material(contact)].after(before, normal, shear_squared, cells_.contacts[contact].length);
}

std::vector<SymmetricTensor> ContactMaterials::cell_stresses(std::span<const double> motion,
                                                             std::span<const ContactHistory> history) const {
  std::vector<SymmetricTensor> stresses(cells_.volumes.size());
  for (std::size_t i = 0; i < cells_.contacts.size(); ++i) {
    const CellContact& contact = cells_.contacts[i];
    const Vec3 force = contact.area * (1 - history[i].damage) * strain(i, motion).stress(elastic(i));
    add_fabric(force, contact.from_arm, cells_.volumes[contact.from], stresses[contact.from]);
    add_fabric(-1 * force, contact.to_arm(), cells_.volumes[contact.to], stresses[contact.to]);
  }
  return stresses;
}

}  // namespace ldpm
