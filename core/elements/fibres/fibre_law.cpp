#include "core/elements/fibres/fibre_law.h"

#include <algorithm>
#include <numbers>

namespace ldpm {

using std::numbers::pi;

double FibreKind::area() const { return pi * diameter * diameter / 4; }

FibreLaw::FibreLaw(const FibreKind& given)
    : kind(given),
      debonding_factor(pi * pi * kind.young_modulus * std::pow(kind.diameter, 3) / 2),
      friction(pi * kind.diameter * kind.bond_stress),
      slip_per_square(2 * kind.bond_stress / (kind.young_modulus * kind.diameter)),
      slip_per_length(std::sqrt(8 * kind.debonding_energy / (kind.young_modulus * kind.diameter))),
      hardening(kind.slip_hardening / kind.diameter) {}

double FibreLaw::spall_per_force(double cosine, double tensile_strength) const {
  return std::sqrt(std::max(0.0, 1 - cosine) / 2) /
         (kind.spalling * tensile_strength * kind.diameter * (1 + cosine) / 2);
}

}  // namespace ldpm
