#include "core/solvers/stop_criteria.h"

#include <algorithm>
#include <cmath>

namespace ldpm {

bool is_past_mark(const StopCondition& until, std::span<const double> gauges) {
  return (until.above && gauges[until.gauge] >= *until.above) || (until.below && gauges[until.gauge] <= *until.below);
}

void StopCriteria::begin_stage(const Row& last, bool pushes_load) {
  start_ = last.energies;
  peak_load_ = 0;
  rows_ = 0;
  pushes_load_ = pushes_load;
}

bool StopCriteria::meets(const StopCondition& until, const Row& row) {
  const double load = row.gauges[kLoad];
  // Until the stage has done this many times the work of the ringing that the stage before has left, the load shows
  // only that ringing.
  constexpr double kSettledWork = 100;
  if (std::abs(row.energies.external_work - start_.external_work) > kSettledWork * start_.kinetic) {
    peak_load_ = std::max(peak_load_, load);
  }
  return (until.load_fallen_to && peak_load_ > 0 && load <= *until.load_fallen_to * peak_load_) ||
         is_past_mark(until, row.gauges);
}

bool StopCriteria::has_collapsed(const Row& row) {
  constexpr std::uint64_t kStartingRows = 30;  // While the loading gets under way, most of the energy is kinetic.
  constexpr double kRunawayKinetic = 0.2;      // of the internal work; the pace keeps a stable run far below it
  const Energies& energies = row.energies;
  return pushes_load_ && ++rows_ > kStartingRows &&
         energies.kinetic > kRunawayKinetic * energies.internal_work.total() &&
         energies.dissipated() > energies.stored.total();
}

}  // namespace ldpm
