#include "core/models/voronoi/cells/contact_mechanics.h"

namespace ldpm {

ContactStrain::ContactStrain(const CellContact& contact, std::span<const double> motion, double imposed) {
  const Vec3 strain =
      joint_of(contact).jump({motion, contact.from}, {motion, contact.to}) / contact.length - imposed * contact.normal;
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

}  // namespace ldpm
