#pragma once

#include "core/base/vec3.h"

namespace ldpm {

inline constexpr double kTonnesPerCubicMillimetre = 1e-12;  // in 1 kg/m³
inline constexpr double kGravity = 9810;                    // mm/s²

struct ElasticParameters {
  double normal_modulus;  // E0, MPa
  double alpha;           // α = ET/E0

  double shear_modulus() const { return alpha * normal_modulus; }
  // Both are in the frame of a facet.
  Vec3 stress(const Vec3& strain) const {
    return {normal_modulus * strain.x, shear_modulus() * strain.y, shear_modulus() * strain.z};
  }
};

struct ElasticConstants {
  double young_modulus;  // E, MPa
  double poisson_ratio;  // ν
};

// Cusatis et al. 2011, Eqs. 15 and 16.
inline double poisson_ratio_for(double alpha) { return (1 - alpha) / (4 + alpha); }
inline double alpha_for(double poisson_ratio) { return (1 - 4 * poisson_ratio) / (1 + poisson_ratio); }
inline double young_modulus_for(const ElasticParameters& elastic) {
  return elastic.normal_modulus * (2 + 3 * elastic.alpha) / (4 + elastic.alpha);
}
inline double normal_modulus_for(double young_modulus, double alpha) {
  return young_modulus * (4 + alpha) / (2 + 3 * alpha);
}

}  // namespace ldpm
