#pragma once

#include <algorithm>
#include <cmath>

namespace ldpm {

// What the codes expect of a concrete whose cylinders have this mean strength. All are in MPa and N/mm.

// These three are the fib Model Code 2010's, section 5.1.
inline double code_modulus(double mean) { return 21500 * std::cbrt(mean / 10); }

inline double code_tensile_strength(double mean) {
  const double characteristic = std::max(mean - 8, mean / 2);
  return characteristic <= 50 ? 0.3 * std::pow(characteristic, 2.0 / 3) : 2.12 * std::log(1 + 0.1 * mean);
}

inline double code_fracture_energy(double mean) { return 0.073 * std::pow(mean, 0.18); }

// Eurocode 2, table 3.1.
inline double code_peak_strain(double mean) { return std::min(0.0007 * std::pow(mean, 0.31), 0.0028); }

// A notched beam's work counts as GF up to a deflection of this many GF/ft, which is about 1.5 mm. The crack is then
// spent, and what some specimens go on dissipating is the rubbing of its faces.
inline constexpr double kFractureTravel = 30;

}  // namespace ldpm
