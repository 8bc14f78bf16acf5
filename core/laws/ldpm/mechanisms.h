#pragma once

#include "core/base/elasticity.h"

// What the laws for concrete and for rock are both made of: Cusatis et al. 2011, section 4.
namespace ldpm {

struct FractureParameters {
  double tensile_strength;       // σt, MPa
  double shear_strength;         // σs, MPa
  double characteristic_length;  // ℓt = 2·E0·Gt/σt², mm
  double softening_exponent;     // nt
  double unloading_factor;       // kt
};

struct CompactionParameters {
  double yield_stress;                 // σc0, MPa
  double hardening;                    // Hc0, MPa
  double residual_hardening;           // Hc1, MPa
  double rehardening_onset;            // κc0
  double deviatoric_threshold;         // κc1
  double deviatoric_damage;            // κc2
  double volumetric_offset;            // κc3
  double deviatoric_coupling;          // β
  double densified_modulus;            // Ed, MPa
  double rehardening_coefficient = 1;  // β2, of the model for rock
};

struct FrictionParameters {
  double initial;            // μ0
  double final;              // μ∞
  double transition_stress;  // σN0, MPa
};

// These are ours, and not the paper's.
struct CohesionParameters {
  double characteristic_length = 0;  // ℓs = 2·α·E0·Gs/σs², mm; 0 if cohesion is never lost
  double confinement_ratio = 1;      // the least principal pressure that halves the loss, over σs
  double tail_share = 0;             // of the strength of an open facet, which softens slowly
  double crack_friction = 0;         // μc
};

// The tail of the softening has this many times the characteristic length ℓt.
inline constexpr double kTailLength = 16;

}  // namespace ldpm
