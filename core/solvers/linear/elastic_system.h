#pragma once

#include <span>
#include <vector>

#include "core/mechanics/assembly.h"
#include "core/solvers/linear/krylov.h"

namespace ldpm {

// The linear problem of an undamaged specimen. Its stiffness is never assembled: the kernel applies it.
// In `inverse_masses`, a zero marks a degree of freedom that is not free to move.
class ElasticSystem {
 public:
  static constexpr double kTightest = 1e-5;  // The kernel's single precision allows little more.

  ElasticSystem(const Assembly& assembly, Element::Stiffness which) : linear_(assembly.linearised(which)) {}

  // Sets the slaves in `displacements`, and writes the internal forces, with those of slaves added to their masters.
  void apply(std::span<double> displacements, std::span<double> forces);

  // The highest angular frequency, 1/s.
  double highest_frequency(std::span<const double> inverse_masses);

  // Moves the free entries of `displacements` to equilibrium with `loads`, which act on masters and free nodes. False
  // if it has only come near.
  bool solve(std::span<const double> inverse_masses, std::span<const double> loads, std::span<double> displacements,
             double tolerance = kTightest);

 private:
  LinearMap scaled(std::span<const double> inverse_masses);

  Assembly linear_;
};

}  // namespace ldpm
