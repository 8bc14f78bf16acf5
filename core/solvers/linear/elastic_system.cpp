#include "core/solvers/linear/elastic_system.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "common/input_error.h"

namespace ldpm {

void ElasticSystem::apply(std::span<double> displacements, std::span<double> forces) {
  std::ranges::fill(forces, 0);
  linear_.add_forces(displacements, forces);
}

// M^-½·K·M^-½.
LinearMap ElasticSystem::scaled(std::span<const double> inverse_masses) {
  std::vector<double> scales(inverse_masses.size());
  std::ranges::transform(inverse_masses, scales.begin(), [](double value) { return std::sqrt(value); });
  return [this, scales, motion = scales](std::span<const double> vector, std::span<double> product) mutable {
    std::ranges::transform(vector, scales, motion.begin(), std::multiplies());
    apply(motion, product);
    std::ranges::transform(product, scales, product.begin(), std::multiplies());
  };
}

double ElasticSystem::highest_frequency(std::span<const double> inverse_masses) {
  return std::sqrt(largest_eigenvalue(scaled(inverse_masses), inverse_masses.size()));
}

// Rigid-body motions that the loads do not excite stay at zero.
bool ElasticSystem::solve(std::span<const double> inverse_masses, std::span<const double> loads,
                          std::span<double> displacements, double tolerance) {
  std::vector<double> residual(loads.size());
  apply(displacements, residual);
  for (std::size_t i = 0; i < loads.size(); ++i) residual[i] = std::sqrt(inverse_masses[i]) * (loads[i] - residual[i]);
  const LinearMap stiffness = scaled(inverse_masses);
  double stiffest = 0;
  const auto watched = [&](std::span<const double> vector, std::span<double> product) {
    stiffness(vector, product);
    const double quotient = std::inner_product(vector.begin(), vector.end(), product.begin(), 0.0) /
                            std::inner_product(vector.begin(), vector.end(), vector.begin(), 0.0);
    // A load that nothing resists has no equilibrium, and the search turns to a motion that takes no force.
    stiffest = std::max(stiffest, quotient);
    if (quotient < 1e-10 * stiffest)
      throw InputError::at_key("test",
                               "has a load that moves the specimen as a rigid body; add supports that resist it");
  };
  std::vector<double> change(loads.size());
  const bool converged = solve_iteratively(watched, residual, change, tolerance);
  for (std::size_t i = 0; i < loads.size(); ++i) displacements[i] += std::sqrt(inverse_masses[i]) * change[i];
  follow_masters(linear_.links, displacements);
  return converged;
}

}  // namespace ldpm
