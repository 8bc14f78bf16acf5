#include "core/geometry/grading.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

#include "core/geometry/random.h"

namespace ldpm {

double simulated_fraction(const Grading& grading) {
  return (1 - std::pow(grading.min_size / grading.max_size, grading.fuller_exponent)) * grading.aggregate_fraction;
}

double diameter_moment(const Grading& grading, int power) {
  const double span = std::log(grading.max_size / grading.min_size);
  // ∫ x^(exponent − 1) dx from 1 to da/d0; the density of Eq. 1 is proportional to x^(−q − 1).
  const auto integral = [&](double exponent) { return exponent == 0 ? span : std::expm1(exponent * span) / exponent; };
  const double q = 3 - grading.fuller_exponent;
  return std::pow(grading.min_size, power) * integral(power - q) / integral(-q);
}

std::vector<double> sample_diameters(const Grading& grading, double volume, Random& random) {
  const double q = 3 - grading.fuller_exponent;
  const double range = 1 - std::pow(grading.min_size / grading.max_size, q);
  std::vector<double> diameters;
  for (double left = simulated_fraction(grading) * volume;;) {
    const double diameter = grading.min_size * std::pow(1 - random.uniform() * range, -1 / q);  // Eq. 2, inverted
    left -= std::numbers::pi / 6 * diameter * diameter * diameter;
    if (left < 0 && !diameters.empty()) break;
    diameters.push_back(diameter);
  }
  std::ranges::sort(diameters, std::greater());
  return diameters;
}

}  // namespace ldpm
