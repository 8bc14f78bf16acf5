#include "core/elements/bars/bar_ageing.h"

#include <algorithm>
#include <cmath>

namespace ldpm {

// Eurocode 2, Eq. 3.29, for low relaxation. `stress` is what the tendon would have if it had not relaxed.
static double relaxation_loss(const BarKind& kind, double stress, double days) {
  constexpr double kYieldShare = 0.88;  // of a strand's strength
  constexpr double kDaysOfTest = 1000.0 / 24;
  const double use = std::clamp(kYieldShare * stress / kind.yield_stress, 0.0, kYieldShare);
  return std::max(0.0, stress) * 0.66e-3 * kind.relaxation * std::exp(9.1 * use) *
         std::pow(days / kDaysOfTest, 0.75 * (1 - use));
}

void age_bars(const BarMesh& mesh, const AgeStep& next, std::span<const double> axial_forces,
              std::span<FreeStretch> stretches) {
  std::vector<double> warmings(stretches.size());
  for (const BarTie& tie : mesh.ties) {
    // The concrete's motion enters the gap with the weights of the place, negated.
    warmings[tie.beam] = 0;
    for (const Term& term : tie.gap[0]) {
      const std::size_t node = term.index / kDofsPerBody;
      if (node < next.nodes.size()) warmings[tie.beam] -= term.weight * next.nodes[node].warming;
    }
  }
  for (std::size_t i = 0; i < stretches.size(); ++i) {
    const BarKind& kind = mesh.kinds[mesh.beams[i].kind];
    FreeStretch& own = stretches[i];
    const double stress = axial_forces[i] / kind.area() + kind.young_modulus * own.relaxed;
    const double relaxing =
        (relaxation_loss(kind, stress, next.to) - relaxation_loss(kind, stress, next.from)) / kind.young_modulus;
    own = {own.at(1), warmings[i] + relaxing, own.relaxed + relaxing};
  }
}

}  // namespace ldpm
