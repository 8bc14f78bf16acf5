#include "core/models/voronoi/cells/damage_law.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace ldpm {

double DamageLaw::overstrain(double normal, double shear_squared) const {
  return parameters_.elastic.normal_modulus *
         std::max(surface_.hyperbola(normal, shear_squared), surface_.cap(normal, shear_squared));
}

// Cusatis et al. 2006, Eqs. 11 and 13.
double DamageLaw::slope(double angle, double length) const {
  constexpr double kRight = std::numbers::pi / 2;
  const double corner = surface_.corner_angle;
  if (angle <= corner)
    return parameters_.hardening * (1 - std::pow((angle + kRight) / (corner + kRight), parameters_.hardening_exponent));
  const auto [tension, shear] = softening_moduli(parameters_, parameters_.elastic.normal_modulus, length);
  const double exponent = std::log(tension / (tension - shear)) / std::log(1 - corner / kRight);
  return -tension * (1 - std::pow((angle - kRight) / (corner - kRight), exponent));
}

ContactHistory DamageLaw::after(const ContactHistory& before, double normal, double shear_squared,
                                double length) const {
  ContactHistory now{before.damage, std::max(before.max_normal, normal),
                     std::max(before.max_shear_squared, shear_squared)};
  const double strain = std::sqrt(normal * normal + shear_squared);
  const double max_strain = std::sqrt(now.max_normal * now.max_normal + now.max_shear_squared);
  const double ratio = overstrain(normal, shear_squared);
  if (ratio * std::max(strain, max_strain) <= strain) return now;
  const double angle = std::atan2(normal, std::sqrt(shear_squared));
  const double driving = std::lerp(max_strain, strain, std::clamp(angle / surface_.corner_angle, 0.0, 1.0));
  const double excess = std::max(0.0, ratio * driving / strain - 1);  // over σ0/E
  now.damage =
      std::max(now.damage, 1 - std::exp(slope(angle, length) / parameters_.elastic.normal_modulus * excess) / ratio);
  return now;
}

}  // namespace ldpm
