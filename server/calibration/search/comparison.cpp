#include "server/calibration/search/comparison.h"

#include <algorithm>
#include <cmath>

#include "server/calibration/curves/clean_up.h"
#include "server/calibration/curves/stored_curves.h"
#include "server/calibration/planning/specimens.h"

namespace ldpm {

Comparison::Comparison(const v1::FitPlan::Test& plan, const v1::Fit::Test& shown) : plan_(plan), shown_(shown) {
  const auto group_of = [&](int curve) -> Group& { return stops_early(plan, curve) ? early_ : whole_; };
  for (int i = 0; i < shown.measured_size(); ++i) ++group_of(i).count;
  for (int i = 0; i < shown.measured_size(); ++i) {
    Trace trace = trace_of(shown.measured(i));
    // What follows the greatest load of a test that was stopped is no fall, and must not be held against a run's.
    if (stops_early(plan, i)) trace.resize(peak_index(trace) + 1);
    constexpr double kLeastLoad = 0.02;  // of the peak; below it, a record is mostly slack and noise
    const double first_x = plan.given().range().empty() ? 0 : plan.given().range(0);
    targets_.emplace_back(trace, first_x,
                          (plan.straight_part().empty() ? kLeastLoad : plan.straight_part(0)) * peak_of(trace).y);
    group_of(i).peak += peak_of(trace).y / group_of(i).count;
  }
  for (int i = 0; i < curves(); ++i)
    group_of(i).compliance += compliance_of(targets_[i].trace(), group_of(i)) / group_of(i).count;
}

bool Comparison::needs_runs() const {
  return curves() > 0 || !std::ranges::all_of(shown_.figures(), &v1::Fit::Figure::direct);
}

// The measured curves' straight part, or a lower one if the run is too weak to be straight there.
double Comparison::compliance_of(const Trace& trace, const Group& group) const {
  constexpr std::array kEarlyPart = {0.1, 0.3};  // of the peak, where any concrete is straight
  const bool has_part = !plan_.straight_part().empty();
  const double peak = std::min(group.peak, peak_of(trace).y);
  return rise_between(trace, (has_part ? plan_.straight_part(0) : kEarlyPart[0]) * peak,
                      (has_part ? plan_.straight_part(1) : kEarlyPart[1]) * peak)
      .compliance;
}

Trace Comparison::untoed(const Trace& simulated, const Group& group) const {
  if (plan_.straight_part().empty()) return simulated;
  const double peak = std::min(group.peak, peak_of(simulated).y);
  return without_toe(simulated, {plan_.straight_part(0) * peak, plan_.straight_part(1) * peak});
}

double Comparison::added_compliance(const Trace& simulated, const Group& group) const {
  constexpr double kScatter = 0.05;  // Specimens differ by this much, so less is not the machine's doing.
  const double own = compliance_of(simulated, group);
  if (!(own > 0)) return 0;
  if (plan_.given().has_machine_stiffness()) return 1 / (plan_.given().machine_stiffness() * own);
  const double excess = plan_.finds_compliance() ? group.compliance / own - 1 : 0;
  return excess * std::clamp(excess / kScatter - 1, 0.0, 1.0);
}

Trace Comparison::as_recorded(const Trace& simulated, const Group& group) const {
  if (targets_.empty()) return simulated;
  const double added = added_compliance(simulated, group) * compliance_of(simulated, group);
  Trace recorded = untoed(simulated, group);
  for (Point& point : recorded) point.x += added * point.y;
  return recorded;
}

Eigen::VectorXd Comparison::curve_residuals(const Trace& recorded, const Trace& early) const {
  Eigen::VectorXd residuals = Eigen::VectorXd::Zero(size());
  const double weight = 1 / (kUnit * std::sqrt(curves()));
  const double peak_weight = 1 / (kUnit * std::sqrt(whole_.count));
  for (int i = 0; i < curves(); ++i) {
    const Trace& measured = targets_[i].trace();
    const std::vector<double> distances = targets_[i].distances(stops_early(plan_, i) ? early : recorded);
    residuals.segment(Eigen::Index{i} * kCurveRows, CurveTarget::kSamples) =
        weight * std::sqrt(kCurveWeight / CurveTarget::kSamples) *
        Eigen::VectorXd::Map(distances.data(), CurveTarget::kSamples);
    const bool has_peak = plan_.ending() >= v1::FitPlan::AT_PEAK && !stops_early(plan_, i) &&
                          (plan_.given().range().empty() || plan_.given().range(0) <= peak_of(measured).x);
    if (has_peak)
      residuals[(i + 1) * kCurveRows - 1] = peak_weight * std::log(peak_of(recorded).y / peak_of(measured).y);
  }
  return residuals;
}

Eigen::VectorXd Comparison::residuals(const Outcome& run) const {
  Eigen::VectorXd residuals =
      curve_residuals(as_recorded(run.curve), early_.count > 0 ? as_recorded(run.curve, early_) : Trace());
  for (int i = 0; i < shown_.figures_size(); ++i) {
    const v1::Fit::Figure& figure = shown_.figures(i);
    if (figure.direct()) continue;
    const double error = figure.name() == "poisson_ratio" ? 2 * (run.figures[i] - figure.measured())
                                                          : std::log(run.figures[i] / figure.measured());
    residuals[curves() * kCurveRows + i] = error / kUnit;
  }
  return residuals;
}

Eigen::VectorXd Comparison::residuals_of_record(const v1::Fit::Curve& curve) const {
  const Trace trace = trace_of(curve);
  return peak_of(trace).y > 0 ? curve_residuals(trace, trace) : Eigen::VectorXd::Zero(size()).eval();
}

double Comparison::curve_misfit(const Eigen::VectorXd& residuals) const {
  double squares = 0;
  for (Eigen::Index i = 0; i < curves(); ++i)
    squares += residuals.segment(i * kCurveRows, CurveTarget::kSamples).squaredNorm();
  return kUnit * std::sqrt(squares / kCurveWeight);
}

double Comparison::peak_error(const Eigen::VectorXd& residuals) const {
  double sum = 0;
  for (int i = 0; i < curves(); ++i) sum += residuals[(i + 1) * kCurveRows - 1];
  return curves() > 0 ? kUnit * sum / std::sqrt(whole_.count) : 0;
}

}  // namespace ldpm
