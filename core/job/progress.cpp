#include "core/job/progress.h"

#include <cmath>

#include "common/results/columns.h"

namespace ldpm {

void Progress::observe(const Row& row, double steps) {
  if (stages_.empty()) return;  // The job only makes a mesh.
  const StopCondition& until = stages_[row.stage].until;
  const double reading = row.gauges[until.gauge];
  if (row.stage != stage_) {
    stage_ = row.stage;
    first_step_ = steps;
    first_reading_ = reading;
    peak_load_ = 0;
  }
  const auto count = static_cast<double>(stages_.size());
  double share = 0;
  for (const std::optional<double>& mark : {until.above, until.below}) {
    if (mark && *mark != first_reading_) share = std::max(share, (reading - first_reading_) / (*mark - first_reading_));
  }
  peak_load_ = std::max(peak_load_, row.gauges[kLoad]);
  if (until.load_fallen_to && peak_load_ > 0) {
    // Nothing foretells the peak, so the estimate stands in until the load falls. A small fall may be that of one
    // crack.
    constexpr double kMostByEstimate = 0.9;
    const double by_steps =
        kMostByEstimate * std::tanh(count * (steps - first_step_) / (kMostByEstimate * expected_steps_));
    const double fallen = (1 - row.gauges[kLoad] / peak_load_) / (1 - *until.load_fallen_to);
    share = std::max(share, std::lerp(by_steps, 1, fallen * fallen));
  }
  by_stops_ = std::max(by_stops_, (static_cast<double>(stage_) + std::min(share, 1.0)) / count);
}

}  // namespace ldpm
