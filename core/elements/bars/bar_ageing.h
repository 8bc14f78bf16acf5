#pragma once

#include <vector>

#include "core/elements/bars/bar_mesh.h"
#include "core/mechanics/element.h"

namespace ldpm {

// The strain that a beam has without stress, as it warms with the concrete and as a tendon relaxes.
struct FreeStretch {
  double before = 0;  // when the step began
  double added = 0;   // over the step
  double relaxed = 0;

  double at(double ramp) const { return before + ramp * added; }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(before, added, relaxed);
  }
};

// `axial_forces` and `stretches` have an entry for each beam.
void age_bars(const BarMesh& mesh, const AgeStep& next, std::span<const double> axial_forces,
              std::span<FreeStretch> stretches);

}  // namespace ldpm
