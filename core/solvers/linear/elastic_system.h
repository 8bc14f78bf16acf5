#pragma once

#include <span>
#include <vector>

#include "core/mechanics/assembly.h"
#include "core/solvers/linear/dof_blocks.h"
#include "core/solvers/linear/krylov.h"

namespace ldpm {

// The undamaged elements as a stiffness matrix K, applied without being assembled.
class ElasticSystem {
 public:
  // `inverse_diagonal` is 0 for what does not move. It is the inverse mass too, unless `inverse_mass` is given.
  ElasticSystem(const Assembly& assembly, Element::Stiffness stiffness, std::span<const double> inverse_diagonal,
                LinearMap inverse_mass = {});

  // Sets the slaves in `displacements`, and gives K·u with the forces of slaves added to their masters.
  void apply(std::span<double> displacements, std::span<double> forces);

  // The largest natural frequency, in rad per unit of time.
  double highest_frequency();

  // Solves K·u = loads for what moves, until the residual has fallen to `tolerance`. `displacements` holds the first
  // guess and the prescribed values. False if it has only come near. Throws InputError if nothing resists the loads.
  bool solve(std::span<const double> loads, std::span<double> displacements, double tolerance);

 private:
  void apply_to_free(std::span<const double> displacements, std::span<double> forces);

  Assembly linear_;
  std::span<const double> inverse_diagonal_;
  LinearMap inverse_mass_;
  DofBlocks blocks_;
  std::vector<double> motion_;
};

}  // namespace ldpm
