#include "tests/core/oracle/scalar_lattice.h"

#include <algorithm>

#include "core/geometry/cells/tessellation.h"
#include "core/geometry/tet_strain.h"

namespace ldpm {

ScalarLattice::ScalarLattice(const Mesostructure& mesh, const Parameters& parameters) : parameters_(parameters) {
  elements_.reserve(mesh.tets.size());
  for (const Tet& tet : mesh.tets) {
    Element& element = elements_.emplace_back(Element{tet, shape_gradients(mesh.positions, tet)});
    std::ranges::transform(facets_of(mesh, tet), element.contacts.begin(), [&](const Facet& facet) {
      const Vec3 from = mesh.positions[facet.from];
      const Vec3 to = mesh.positions[facet.to];
      const Vec3 n = normalized(to - from);
      const Vec3 m = normalized(cross(n, unit_vector(std::abs(n.z) < 0.7 ? 2 : 0)));
      return Contact{facet.from,          facet.to,        {n, m, cross(n, m)}, facet.centroid - from,
                     facet.centroid - to, norm(to - from), facet.projected_area};
    });
  }
}

void ScalarLattice::update(std::span<const double> displacements, std::span<double> forces) {
  const auto read = [&](std::size_t at) {
    return Vec3{displacements[at], displacements[at + 1], displacements[at + 2]};
  };
  const auto motion = [&](std::size_t node, const Vec3& arm) {
    return read(6 * node) + cross(read(6 * node + 3), arm);
  };
  const auto push = [&](std::size_t node, const Vec3& arm, const Vec3& force) {
    const Vec3 moment = cross(arm, force);
    double* sum = &forces[6 * node];
    for (const double part : {force.x, force.y, force.z, moment.x, moment.y, moment.z}) *sum++ += part;
  };
  std::ranges::fill(forces, 0);
  for (Element& element : elements_) {
    double volumetric = 0;
    for (std::size_t k = 0; k < 4; ++k)
      volumetric += dot(element.gradients[k], read(std::size_t{6} * element.nodes[k])) / 3;
    for (Contact& contact : element.contacts) {
      const auto& [n, m, l] = contact.frame;
      const Vec3 jump = (motion(contact.to, contact.to_arm) - motion(contact.from, contact.from_arm)) / contact.length;
      const Vec3 strain{dot(jump, n), dot(jump, m), dot(jump, l)};
      std::visit([&](const auto& law) { contact.law.update(law, contact.length, strain, volumetric); }, parameters_);
      const Vec3& stress = contact.law.stress;
      const Vec3 force = contact.area * (stress.x * n + stress.y * m + stress.z * l);
      push(contact.to, contact.to_arm, force);
      push(contact.from, contact.from_arm, -1 * force);
    }
  }
}

}  // namespace ldpm
