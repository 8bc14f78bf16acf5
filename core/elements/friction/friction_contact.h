#pragma once

#include <algorithm>
#include <array>

#include "core/mechanics/dofs.h"

namespace ldpm {

// The law and defaults of Chrono's LDPM: μ = μd + (μs − μd)·s0/(s0 + s), where s is the slip so far.
struct FrictionLaw {
  double initial = 0.13;    // μs
  double residual = 0.015;  // μd
  double slip = 1.3;        // s0, mm
};

// A node that rubs on a platen.
struct FrictionContact {
  Term pressure;                 // the force with which the platen presses on the node, from the nodal forces
  std::array<Pattern, 2> slide;  // along each tangent, the node's motion (the first term) less the platen's
  FrictionLaw law;

  // The most force that it takes, after it has slipped that far.
  double limit(double slip, std::span<const double> forces) const {
    const double coefficient = law.residual + (law.initial - law.residual) * law.slip / (law.slip + slip);
    return coefficient * std::max(0.0, pressure.weight * forces[pressure.index]);
  }
};

}  // namespace ldpm
