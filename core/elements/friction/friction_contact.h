#pragma once

#include <algorithm>
#include <array>

#include <cmath>
#include "core/mechanics/dofs.h"

namespace ldpm {

// The law and defaults of Chrono's LDPM: μ = μd + (μs − μd)·s0/(s0 + s), where s is the slip so far.
struct FrictionLaw {
  double initial = 0.13;    // μs
  double residual = 0.015;  // μd
  double slip = 1.3;        // s0, mm

  double coefficient(double slipped) const { return residual + (initial - residual) * slip / (slip + slipped); }
};

// The tangential spring of a contact. It sticks, and slips when its force would pass a limit.
struct StickingSpring {
  double stiffness = 0;
  std::array<double, 2> position{};
  std::array<double, 2> force{};
  double slip = 0;

  // Adds its forces at these displacements, and the work that it has taken since the last ones.
  void move(const std::array<Pattern, 2>& slide, std::span<const double> displacements, double limit,
            std::span<double> forces, double& work) {
    const std::array<double, 2> now = {dot(slide[0], displacements), dot(slide[1], displacements)};
    std::array<double, 2> trial;
    for (int k = 0; k < 2; ++k) trial[k] = force[k] + stiffness * (now[k] - position[k]);
    const double size = std::sqrt(trial[0] * trial[0] + trial[1] * trial[1]);
    if (size > limit) slip += (size - limit) / stiffness;
    for (int k = 0; k < 2; ++k) {
      const double next = size > limit ? trial[k] * limit / size : trial[k];
      work += (next + force[k]) / 2 * (now[k] - position[k]);
      force[k] = next;
      add_to(forces, slide[k], next);
    }
    position = now;
  }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(stiffness, position, force, slip);
  }
};

// A node that rubs on a platen.
struct FrictionContact {
  Term pressure;                 // the force with which the platen presses on the node, from the nodal forces
  std::array<Pattern, 2> slide;  // along each tangent, the node's motion (the first term) less the platen's
  FrictionLaw law;

  // The most force that it takes, after it has slipped that far.
  double limit(double slip, std::span<const double> forces) const {
    return law.coefficient(slip) * std::max(0.0, pressure.weight * forces[pressure.index]);
  }
};

}  // namespace ldpm
