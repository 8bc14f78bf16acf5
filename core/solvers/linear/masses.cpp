#include "core/solvers/linear/masses.h"

namespace ldpm {

std::vector<double> scaled_masses(const Assembly& assembly, std::size_t dofs) {
  std::vector<double> masses(dofs);
  double scale = 0;
  for (const auto& element : assembly.elements) {
    element->add_diagonal(masses);
    if (scale > 0) continue;
    double translational = 0;
    for (std::size_t dof = 0; dof < dofs; ++dof) translational += dof % kDofsPerBody < 3 ? masses[dof] / 3 : 0;
    scale = element->mass() / translational;
  }
  for (double& mass : masses) mass *= scale;
  return masses;
}

std::vector<double> true_masses(const Assembly& assembly, std::size_t dofs) {
  std::vector<double> masses(dofs);
  for (const auto& element : assembly.elements) element->add_masses(masses);
  return masses;
}

std::vector<double> inverse_masses(std::vector<double> masses, const Loading& loading) {
  for (const Link& link : loading.links) {
    masses[link.master] += (link.is_tie ? std::abs(link.weight) : link.weight * link.weight) * masses[link.slave];
  }
  for (const Link& link : loading.links) masses[link.slave] = 0;
  for (const Dof dof : loading.supports) masses[dof] = 0;
  for (double& mass : masses) mass = mass > 0 ? 1 / mass : 0;
  return masses;
}

}  // namespace ldpm
