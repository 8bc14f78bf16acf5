#include "core/laws/confinement_shear/confinement_shear.h"

#include <cmath>
#include <numbers>

namespace ldpm {

StrengthSurface::StrengthSurface(const ConfinementShearParameters& parameters) {
  const double alpha = parameters.elastic.alpha;
  const double tension = parameters.tensile_strength;
  const double product = std::pow(parameters.shear_strength / parameters.asymptote_slope, 2);  // σt·(σt + 2σa)
  const double apex = (product / tension - tension) / 2;                                       // σa
  linear = (tension + apex) / product;
  normal_weight = std::pow(apex / product, 2);
  shear_weight = alpha / std::pow(parameters.shear_strength, 2);
  cap_normal_weight = 1 / std::pow(parameters.crushing_strength, 2);
  cap_shear_weight = cap_normal_weight * alpha / parameters.cap_aspect;
  for (double step = std::numbers::pi / 4; step > 1e-15; step /= 2) {
    const double normal = std::sin(corner_angle - step);
    if (hyperbola(normal, 1 - normal * normal) > cap(normal, 1 - normal * normal)) corner_angle -= step;
  }
}

double StrengthSurface::hyperbola(double normal, double shear_squared) const {
  return linear * normal + std::sqrt(normal_weight * normal * normal + shear_weight * shear_squared);
}

double StrengthSurface::cap(double normal, double shear_squared) const {
  return std::sqrt(cap_normal_weight * normal * normal + cap_shear_weight * shear_squared);
}

SofteningModuli softening_moduli(const ConfinementShearParameters& parameters, double modulus, double length) {
  const auto slope = [&](double stiffness, double energy, double strength) {
    return 2 * stiffness / (2 * stiffness * energy / (strength * strength * length) - 1);
  };
  return {slope(modulus, parameters.tensile_energy, parameters.tensile_strength),
          slope(parameters.elastic.alpha * modulus, parameters.shear_energy, parameters.shear_strength)};
}

}  // namespace ldpm
