#pragma once

#include <optional>
#include <span>

#include "core/solvers/model.h"
#include "core/solvers/recorder.h"

namespace ldpm {

// Where a curve peaks, and how far it can be trusted.
struct CurveReview {
  std::size_t peak_row = 0;
  // The largest imbalance of energy, over the largest work done.
  double energy_error = 0;
  // The largest kinetic energy, over the internal work at that time or at the peak, whichever is more.
  double kinetic_ratio = 0;
  // From this row on, a slower test would give another curve. It is never before the peak.
  std::optional<std::size_t> pace_dependent_row;
  Notices notices;
};

// `rows` is not empty. `driver` is the gauge that the loading moves steadily.
CurveReview review_curve(std::span<const Row> rows, const SolverSettings& settings, std::size_t driver = kDisplacement);

}  // namespace ldpm
