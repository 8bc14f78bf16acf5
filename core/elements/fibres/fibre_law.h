#pragma once

#include <array>
#include <cmath>

#include "core/base/vec3.h"

namespace ldpm {

// Schauffert and Cusatis 2012.
struct FibreKind {
  double length;                 // Lf, mm
  double diameter;               // d, mm
  double young_modulus;          // Ef, MPa
  double bond_stress;            // τ0, MPa
  double strength = HUGE_VAL;    // σuf, MPa
  double debonding_energy = 0;   // Gd, N/mm
  double slip_hardening = 0;     // β
  double snubbing = 0;           // ksn
  double rupture_weakening = 0;  // krup
  double spalling = HUGE_VAL;    // ksp

  double area() const;
};

// A fibre where it crosses a facet, in that facet's frame.
struct Embedment {
  std::array<float, 3> direction;  // nf, whose normal part is not negative
  std::array<float, 2> lengths;    // on either side, mm
  float first_compliance;          // of each side, mm/N; the law's own is 0
  float spall_per_force;           // mm/N
};

// The constants of the pull-out law.
struct FibreLaw {
  explicit FibreLaw(const FibreKind& given);

  // `cosine` is that of the angle between the fibre and the facet's normal.
  double spall_per_force(double cosine, double tensile_strength) const;

  FibreKind kind;
  double debonding_factor;  // P² over τ0·v + Gd
  double friction;          // per length, N/mm
  double slip_per_square;   // vd = slip_per_square·L² + slip_per_length·L
  double slip_per_length;
  double hardening;  // β/d
};

}  // namespace ldpm
