#pragma once

#include <algorithm>
#include <cmath>

namespace ldpm {

// The bond stress against the slip: fib Model Code 2010. It starts along a secant, and unloads parallel to that.
struct BondLaw {
  double strength = 0;   // τmax, MPa
  double peak_slip = 1;  // s1, mm
  double plateau_slip = 2;
  double residual_slip = 3;
  double residual_ratio = 0;
  double exponent = 1;
  bool splits = false;  // Its ribs wedge the concrete apart.

  // Where the secant meets the curve, whose own slope at 0 is infinite.
  double linear_slip() const { return 0.02 * peak_slip; }
  double stiffness() const { return envelope(linear_slip()) / linear_slip(); }

  double envelope(double slip) const {
    if (slip < peak_slip) return strength * std::pow(std::max(slip, linear_slip()) / peak_slip, exponent);
    const double fallen = std::clamp((slip - plateau_slip) / (residual_slip - plateau_slip), 0.0, 1.0);
    return strength * std::lerp(1, residual_ratio, fallen);
  }
};

}  // namespace ldpm
