#pragma once

#include <Eigen/Core>

#include <vector>

#include "server/calibration/search/curve_target.h"
#include "server/calibration/search/outcome.h"

namespace ldpm {

// Holds the runs of one test against its measurements.
class Comparison {
 public:
  // The share by which a figure, or a curve as a whole, is expected to be off. Residuals are in this unit.
  static constexpr double kUnit = 0.02;
  // A curve's residuals: its distances, which together weigh as kCurveWeight figures do, and then its peak.
  static constexpr int kCurveRows = CurveTarget::kSamples + 1;
  static constexpr double kCurveWeight = 3;

  Comparison(const v1::FitPlan::Test& plan, const v1::Fit::Test& shown);

  int size() const { return curves() * kCurveRows + shown_.figures_size(); }
  int curves() const { return static_cast<int>(targets_.size()); }
  // Whether runs can tell anything.
  bool needs_runs() const;

  // Those of each curve, and then one for each figure.
  Eigen::VectorXd residuals(const Outcome& run) const;

  // A simulated curve as the lab would have recorded it: with the machine's compliance.
  Trace as_recorded(const Trace& simulated) const { return as_recorded(simulated, whole_); }
  // That compliance, over the specimen's own.
  double added_compliance(const Trace& simulated) const { return added_compliance(simulated, whole_); }

  // From residuals, as shares of the measured peak.
  double curve_misfit(const Eigen::VectorXd& residuals) const;
  double peak_error(const Eigen::VectorXd& residuals) const;

  // The residuals of a measured curve, or of a band's edge, as if it were a run with the measured figures.
  Eigen::VectorXd residuals_of_record(const v1::Fit::Curve& curve) const;

 private:
  // The means of some measured curves. Those that stop early have their own, since they do not reach the others' loads.
  struct Group {
    int count = 0;
    double peak = 0;
    double compliance = 0;
  };

  Trace untoed(const Trace& simulated, const Group& group) const;
  double compliance_of(const Trace& trace, const Group& group) const;
  double added_compliance(const Trace& simulated, const Group& group) const;
  Trace as_recorded(const Trace& simulated, const Group& group) const;
  // `early` is what the curves that stop early are held against.
  Eigen::VectorXd curve_residuals(const Trace& recorded, const Trace& early) const;

  const v1::FitPlan::Test& plan_;
  const v1::Fit::Test& shown_;
  std::vector<CurveTarget> targets_;
  Group whole_;
  Group early_;
};

}  // namespace ldpm
