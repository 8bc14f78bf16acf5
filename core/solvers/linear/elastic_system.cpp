#include "core/solvers/linear/elastic_system.h"

#include <algorithm>
#include <cmath>

#include "common/input_error.h"

namespace ldpm {

ElasticSystem::ElasticSystem(const Assembly& assembly, Element::Stiffness stiffness,
                             std::span<const double> inverse_diagonal, LinearMap inverse_mass)
    : linear_(assembly.linearised(stiffness)),
      inverse_diagonal_(inverse_diagonal),
      inverse_mass_(std::move(inverse_mass)),
      blocks_(inverse_diagonal.size()),
      motion_(inverse_diagonal.size()) {
  if (inverse_mass_) return;
  inverse_mass_ = [inverse_diagonal, blocks = blocks_](std::span<const double> vector,
                                                       std::span<double> product) mutable {
    blocks.each([&](auto part) { part(product) = part(vector) * part(inverse_diagonal); });
  };
}

void ElasticSystem::apply(std::span<double> displacements, std::span<double> forces) {
  blocks_.each([&](auto part) { part(forces) = 0; });
  linear_.add_forces(displacements, forces);
}

void ElasticSystem::apply_to_free(std::span<const double> displacements, std::span<double> forces) {
  blocks_.each([&](auto part) { part(motion_) = part(displacements); });
  apply(motion_, forces);
  blocks_.each([&](auto part) { part(forces) = (part(inverse_diagonal_) > 0).select(part(forces), 0); });
}

double ElasticSystem::highest_frequency() {
  return std::sqrt(largest_eigenvalue(std::bind_front(&ElasticSystem::apply_to_free, this), inverse_mass_,
                                      inverse_diagonal_.size()));
}

bool ElasticSystem::solve(std::span<const double> loads, std::span<double> displacements, double tolerance) {
  std::vector<double> residual(loads.size());
  apply_to_free(displacements, residual);
  for (std::size_t dof = 0; dof < loads.size(); ++dof)
    residual[dof] = inverse_diagonal_[dof] > 0 ? loads[dof] - residual[dof] : 0;
  // A load that nothing resists has no equilibrium, and the search turns to a motion that takes no force.
  const auto stiffness = [&](std::span<const double> motion, std::span<double> forces) {
    constexpr double kRounding = 1e-12;
    apply_to_free(motion, forces);
    const double margin = blocks_.sum([&](auto part) {
      const auto resisted = part(motion) * (part(forces) - kRounding * part(motion) / part(inverse_diagonal_));
      return (part(inverse_diagonal_) > 0).select(resisted, 0).sum();
    });
    if (margin >= 0) return;
    throw InputError::at_key("test", "has a load that moves the specimen as a rigid body; add supports that resist it");
  };
  const bool converged = solve_iteratively(stiffness, inverse_mass_, std::move(residual), displacements, tolerance);
  follow_masters(linear_.links(), displacements);
  return converged;
}

}  // namespace ldpm
