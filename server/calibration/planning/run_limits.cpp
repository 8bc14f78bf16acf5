#include "server/calibration/planning/run_limits.h"

#include <algorithm>

#include "server/calibration/curves/stored_curves.h"
#include "server/calibration/planning/figures.h"
#include "server/calibration/planning/test_kinds.h"

namespace ldpm {

void limit_run(v1::FitPlan::Test& test, const v1::Fit::Test& shown) {
  constexpr double kSpareTravel = 3;   // times the job's own, since a trial material may peak much later
  constexpr double kMostTravel = 1e5;  // mm, the bound of the key
  // The shares of the peak at which a run may stop. The halves of a split cylinder soon take up the load again.
  constexpr double kPastPeak = 0.9;
  constexpr double kPastSplit = 0.96;
  constexpr double kPastMeasuredEnd = 0.7;  // times the share at which the measured curves end
  constexpr double kLeastShare = 0.01;
  // How far a run goes on, over the measured curves: far if it must find its own peak, and otherwise a little.
  constexpr double kReachForPeak = 20;
  constexpr double kSpareReach = 1.15;
  v1::JobSpec& job = *test.mutable_given()->mutable_job();
  job.clear_output();
  job.mutable_output()->set_snapshots(false);
  const auto is_elastic = [](const v1::Fit::Figure& figure) {
    return figure.name() == "young_modulus" || figure.name() == "poisson_ratio";
  };
  const bool needs_peak = !std::ranges::all_of(shown.figures(), is_elastic);
  if (!needs_peak && shown.measured().empty()) return job.mutable_solver()->set_elastic(true);
  // A work of fracture, or a stress with no peak, is that of the job as it stands.
  if (!is_plain_ramp(job) || test.given().measured().has_fracture_energy() || (needs_peak && is_confined(job))) return;

  // Fibres and bars take up the load again after the concrete has let it fall.
  const bool may_recover = is_reinforced(job) || kind_of(job.test()).usual_opening;
  if (has_residual_strengths(test.given().measured()) || (may_recover && shown.measured().empty())) return;
  v1::Test& loading = *job.mutable_test();
  loading.set_displacement(std::min(kMostTravel, kSpareTravel * loading.displacement()));
  v1::Stop& until = *loading.mutable_until() = {};
  double reach = 0;
  double last_share = 1;
  for (const v1::Fit::Curve& curve : shown.measured()) {
    const Trace trace = trace_of(curve);
    reach = std::max(reach, farthest_x(trace));
    last_share = std::min(last_share, trace.back().y / peak_of(trace).y);
  }
  const double past_peak = kind_of(loading).halves_carry_on ? kPastSplit : kPastPeak;
  if (!may_recover)
    until.set_load_fallen_to(
        test.ending() == v1::FitPlan::SOFTENED ? std::max(kLeastShare, kPastMeasuredEnd * last_share) : past_peak);
  if (shown.measured().empty()) return;
  const bool may_peak_later =
      test.ending() == v1::FitPlan::AT_PEAK || (needs_peak && test.ending() != v1::FitPlan::SOFTENED);
  until.set_gauge(test.given().x());
  until.set_above((may_peak_later && !may_recover ? kReachForPeak : kSpareReach) * reach);
  until.set_below(-until.above());
}

}  // namespace ldpm
