#include "core/models/voronoi/solver/step_control.h"

#include <algorithm>
#include <cmath>

namespace ldpm {

void StepControl::begin_stage(double first, std::optional<double> fixed, double tolerance) {
  const double usual_longest = 0.05 * std::sqrt(tolerance);
  constexpr double kCuts = 64;
  usual_bend_ = 0.01 * tolerance;
  is_fixed_ = fixed.has_value();
  longest_ = fixed.value_or(usual_longest);
  length_ = fixed.value_or(std::min(first, usual_longest));
  shortest_ = std::min(first, length_) / kCuts;
}

bool StepControl::cut(double taken) {
  length_ = taken / 2;
  return length_ >= shortest_;
}

bool StepControl::is_too_long(double taken, double bend) const {
  return !is_fixed_ && bend > kSharpBend && taken >= 8 * shortest_;
}

void StepControl::adapt(double bend) {
  constexpr double kGrowth = 1.6;
  const double factor = is_fixed_ ? 2 : std::clamp(std::sqrt(usual_bend_ / bend), 0.5, kGrowth);
  length_ = std::min(std::max(factor * length_, 4 * shortest_), longest_);
}

}  // namespace ldpm
