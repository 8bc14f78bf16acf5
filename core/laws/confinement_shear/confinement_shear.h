#pragma once

#include "core/base/elasticity.h"

namespace ldpm {

// The law of Cusatis et al. 2006, section 4.
struct ConfinementShearParameters {
  ElasticParameters elastic;  // of the mortar
  double tensile_strength;    // σt, MPa
  double shear_strength;      // σs, MPa
  double crushing_strength;   // σc, MPa
  double tensile_energy;      // Gt, N/mm
  double shear_energy;        // Gs, N/mm
  double asymptote_slope;     // μ
  double cap_aspect;          // β
  double hardening;           // Kc, MPa
  double hardening_exponent;  // nc
  double confinement_strain;  // λ0
};

// The elastic domain, a hyperbola with a cap. Both functions give ε/σ0 from εN and α·εT², and the larger one holds.
class StrengthSurface {
 public:
  explicit StrengthSurface(const ConfinementShearParameters& parameters);

  double hyperbola(double normal, double shear_squared) const;
  double cap(double normal, double shear_squared) const;

  // The hyperbola is linear·εN + √(normal_weight·εN² + shear_weight·α·εT²).
  double linear;
  double normal_weight;
  double shear_weight;
  // The cap is √(cap_normal_weight·εN² + cap_shear_weight·α·εT²).
  double cap_normal_weight;
  double cap_shear_weight;
  double corner_angle = 0;  // ω0 < 0, where they meet
};

// Eq. 13 for one strut. Both are positive unless it would snap back.
struct SofteningModuli {
  double tension;  // Kt, MPa
  double shear;    // Ks, MPa
};

SofteningModuli softening_moduli(const ConfinementShearParameters& parameters, double modulus, double length);

}  // namespace ldpm
