#include "core/geometry/packing/grading.h"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

#include "common/input_error.h"
#include "core/base/random.h"

namespace ldpm {
namespace {

// A range of sizes in which the density of the particles' number is proportional to d^(−q − 1), as in Eq. 1.
struct Band {
  double low;
  double high;
  double q;
  double volume;  // as a fraction of all aggregate

  double moment(int power) const {
    if (low == high) return std::pow(low, power);
    const double span = std::log(high / low);
    // ∫ x^(exponent − 1) dx from 1 to high/low
    const auto integral = [&](double exponent) {
      return exponent == 0 ? span : std::expm1(exponent * span) / exponent;
    };
    return std::pow(low, power) * integral(power - q) / integral(-q);
  }

  // Eq. 2, inverted.
  double diameter_at(double share) const { return low * std::pow(1 - share * (1 - std::pow(low / high, q)), -1 / q); }
};

double measured_passing(const std::vector<Sieve>& sieves, double size) {
  const auto above = std::ranges::lower_bound(sieves, size, {}, &Sieve::size);
  if (above == sieves.end()) return sieves.back().passing;
  if (above == sieves.begin()) return above->passing * size / above->size;
  const Sieve& below = *(above - 1);
  return std::lerp(below.passing, above->passing, std::log(size / below.size) / std::log(above->size / below.size));
}

// Largest first.
std::vector<Band> bands_of(const Grading& grading) {
  const double q = grading.sieves.empty() ? 3 - grading.fuller_exponent : 3;
  std::vector<Band> bands;
  for (const auto& [size, fraction] : grading.classes) bands.push_back({size, size, q, fraction});
  if (!bands.empty()) return bands;
  double high = grading.max_size;
  const auto add_down_to = [&](double low) {
    const double volume = target_passing(grading, high) - target_passing(grading, low);
    if (volume > 0) bands.push_back({low, high, q, volume});
    high = low;
  };
  for (auto sieve = grading.sieves.rbegin(); sieve != grading.sieves.rend(); ++sieve) {
    if (sieve->size > grading.min_size && sieve->size < high) add_down_to(sieve->size);
  }
  add_down_to(grading.min_size);
  return bands;
}

}  // namespace

double target_passing(const Grading& grading, double size) {
  if (size >= grading.max_size) return 1;
  if (!grading.classes.empty()) {
    double passing = 1;
    for (const SizeClass& coarser : grading.classes) passing -= coarser.size > size ? coarser.fraction : 0;
    return passing;
  }
  if (grading.sieves.empty()) return std::pow(size / grading.max_size, grading.fuller_exponent);
  return measured_passing(grading.sieves, size) / measured_passing(grading.sieves, grading.max_size);
}

std::vector<double> fuller_fractions(std::span<const double> sizes, double exponent) {
  std::vector<double> sorted(sizes.begin(), sizes.end());
  std::ranges::sort(sorted);
  const auto passing = [&](double size) { return std::pow(size / sorted.back(), exponent); };
  std::vector<double> fractions;
  for (const double size : sizes) {
    const auto at = std::ranges::lower_bound(sorted, size);
    fractions.push_back(
        (passing(at + 1 == sorted.end() ? size : at[1]) - passing(at == sorted.begin() ? size : at[-1])) / 2);
  }
  return fractions;
}

double simulated_fraction(const Grading& grading) {
  double share = 0;
  for (const Band& band : bands_of(grading)) share += band.volume;
  return share * grading.aggregate_fraction;
}

double diameter_moment(const Grading& grading, int power) {
  double sum = 0;
  double total = 0;
  for (const Band& band : bands_of(grading)) {
    const double number = band.volume / band.moment(3);
    sum += number * band.moment(power);
    total += number;
  }
  return sum / total;
}

void check_grading(const Grading& grading) {
  if (grading.classes.empty() && !(grading.min_size > 0 && grading.min_size < grading.max_size)) {
    throw InputError::at_key("mix.min_size",
                             fmt::format("must be above 0 and below mix.max_size ({:g} mm)", grading.max_size));
  }
  if (grading.sieves.empty() && grading.classes.empty() &&
      !(grading.fuller_exponent > 0 && grading.fuller_exponent < 3)) {
    throw InputError::at_key("mix.fuller_exponent", "must be above 0 and below 3; 0.5 is usual");
  }
  if (!(grading.aggregate_fraction > 0 && grading.aggregate_fraction < 1)) {
    throw InputError::at_key("mix",
                             fmt::format("gives an aggregate fraction of {:.3g}, which must be above 0 and below 1; "
                                         "check mix.cement, mix.water_cement_ratio and mix.air_fraction",
                                         grading.aggregate_fraction));
  }
  if (!(simulated_fraction(grading) > 0)) {
    throw InputError::at_key("mix.min_size",
                             "leaves none of the sieve curve's aggregate below mix.max_size; widen the range");
  }
}

std::vector<double> sample_diameters(const Grading& grading, double volume, Random& random) {
  std::vector<double> diameters;
  double left = 0;  // what a band cannot use goes to the next
  for (const Band& band : bands_of(grading)) {
    for (left += band.volume * grading.aggregate_fraction * volume;;) {
      const double diameter = band.diameter_at(random.uniform());
      const double taken = std::numbers::pi / 6 * diameter * diameter * diameter;
      if (taken > left && !diameters.empty()) break;
      left -= taken;
      diameters.push_back(diameter);
    }
  }
  std::ranges::sort(diameters, std::greater());
  return diameters;
}

}  // namespace ldpm
