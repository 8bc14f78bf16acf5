#include "core/solvers/static/contact_mechanics.h"

namespace ldpm {

ContactStrain::ContactStrain(const CellContact& contact, std::span<const double> motion) {
  const Vec3 strain = joint_of(contact).jump({motion, contact.from}, {motion, contact.to}) / contact.length;
  stretch = dot(strain, contact.normal);
  normal = stretch * contact.normal;
  shear = strain - normal;
}

void add_contact_forces(const CellContact& contact, const Vec3& stress, std::span<double> forces) {
  const Vec3 force = contact.area * stress;
  const Vec3 on_from = cross(contact.from_arm, force);
  const Vec3 on_to = cross(contact.to_arm(), force);
  for (int axis = 0; axis < 3; ++axis) {
    forces[dof_of(contact.from, axis)] -= force[axis];
    forces[dof_of(contact.to, axis)] += force[axis];
    forces[dof_of(contact.from, 3 + axis)] -= on_from[axis];
    forces[dof_of(contact.to, 3 + axis)] += on_to[axis];
  }
}

std::vector<SymmetricTensor> fabric_stresses(const VoronoiCells& cells, const ElasticParameters& elastic,
                                             std::span<const double> motion, std::span<const ContactHistory> history) {
  std::vector<SymmetricTensor> stresses(cells.volumes.size());
  for (std::size_t i = 0; i < cells.contacts.size(); ++i) {
    const CellContact& contact = cells.contacts[i];
    const Vec3 force = contact.area * (1 - history[i].damage) * ContactStrain(contact, motion).stress(elastic);
    add_fabric(force, contact.from_arm, cells.volumes[contact.from], stresses[contact.from]);
    add_fabric(-1 * force, contact.to_arm(), cells.volumes[contact.to], stresses[contact.to]);
  }
  return stresses;
}

}  // namespace ldpm
