#include "core/solvers/linear/diagonals.h"

namespace ldpm {

std::vector<double> stiffness_diagonal(const Assembly& assembly, std::size_t dofs) {
  std::vector<double> diagonal(dofs);
  assembly.add_stiffness([&](const StiffnessBlock& block) {
    if (block.row_body != block.column_body) return;
    for (int k = 0; k < kDofsPerBody; ++k) diagonal[dof_of(block.row_body, k)] += block.values[k + kDofsPerBody * k];
  });
  return diagonal;
}

std::vector<double> true_masses(const Assembly& assembly, std::size_t dofs) {
  std::vector<double> masses(dofs);
  for (const auto& element : assembly.elements()) element->add_masses(masses);
  return masses;
}

std::vector<double> inverse_of(std::vector<double> diagonal, const Loading& loading) {
  for (const Link& link : loading.links) {
    diagonal[link.master] += (link.is_tie ? std::abs(link.weight) : link.weight * link.weight) * diagonal[link.slave];
  }
  for (const Link& link : loading.links) diagonal[link.slave] = 0;
  for (const Dof dof : loading.supports) diagonal[dof] = 0;
  for (const Actuator& actuator : loading.actuators) {
    if (actuator.is_strain) diagonal[actuator.pattern.front().index] = 0;
  }
  for (double& entry : diagonal) entry = entry > 0 ? 1 / entry : 0;
  return diagonal;
}

}  // namespace ldpm
