#include "server/calibration/search/surrogate.h"

#include <algorithm>
#include <cmath>

#include "server/calibration/planning/figures.h"

namespace ldpm {

Surrogate::Surrogate(const v1::FitPlan& plan, int test, const std::vector<Parameter>& parameters)
    : shown_(plan.start().tests(test)), comparison_(plan.tests(test), shown_) {
  for (const Parameter& parameter : parameters) {
    is_felt_.push_back(can_feel(plan.tests(test), parameter.name()));
    scalings_.push_back(is_felt_.back() ? scaling_of(plan, plan.tests(test), parameter.name()) : Scaling::kNone);
  }
}

Eigen::VectorXd Surrogate::scaled_residuals(const Sample& sample, const Coordinates& at) const {
  double strength = 1;
  double modulus = 1;
  for (Eigen::Index i = 0; i < at.size(); ++i) {
    if (scalings_[i] != Scaling::kNone)
      (scalings_[i] == Scaling::kStrength ? strength : modulus) = std::exp(at[i] - sample.at[i]);
  }
  Outcome scaled{.curve = sample.outcome->curve, .figures = sample.outcome->figures};
  for (Point& point : scaled.curve) point = {strength / modulus * point.x, strength * point.y};
  for (int i = 0; i < shown_.figures_size(); ++i) {
    const FittedFigure& kind = fitted_figure(shown_.figures(i).name());
    scaled.figures[i] *= std::pow(strength, kind.strength_power) * std::pow(modulus, kind.modulus_power);
  }
  return comparison_.residuals(scaled);
}

Surrogate::Prediction Surrogate::predict(const Coordinates& at) const {
  constexpr double kNudge = 0.02;  // wide enough to pass over the corners of a curve
  const auto count = static_cast<Eigen::Index>(samples.size());
  Prediction prediction{Eigen::MatrixXd(comparison_.size(), count),
                        Eigen::MatrixXd::Zero(comparison_.size(), at.size()), weights_};
  for (const Difference& difference : differences) {
    const Eigen::Index i = difference.parameter;
    const auto alike = static_cast<double>(std::ranges::count(differences, i, &Difference::parameter));
    prediction.slopes.col(i) += (scaled_residuals(difference.to, at) - scaled_residuals(difference.from, at)) /
                                ((difference.to.at[i] - difference.from.at[i]) * alike);
  }
  for (Eigen::Index k = 0; k < count; ++k)
    prediction.each.col(k) = scaled_residuals(samples[k], at) + prediction.slopes * (at - samples[k].at);
  for (Eigen::Index i = 0; i < at.size(); ++i) {
    if (scalings_[i] == Scaling::kNone) continue;
    const Coordinates nudge = kNudge * Coordinates::Unit(at.size(), i);
    for (const Sample& sample : samples) {
      prediction.slopes.col(i) += (scaled_residuals(sample, at + nudge) - scaled_residuals(sample, at - nudge)) /
                                  (2 * kNudge * static_cast<double>(count));
    }
  }
  return prediction;
}

void Surrogate::weigh_at(const Coordinates& at) {
  constexpr double kLeastError = 0.007;
  const Eigen::MatrixXd runs = predict(at).each;
  const auto weight_for = [&](double squares) {
    return std::pow(Comparison::kUnit, 2) / (kLeastError * kLeastError + squares / static_cast<double>(runs.cols()));
  };
  double distances = 0;
  double peaks = 0;
  for (Eigen::Index k = 0; k < runs.cols(); ++k) {
    distances += std::pow(comparison_.curve_misfit(runs.col(k)), 2);
    peaks += std::pow(comparison_.peak_error(runs.col(k) - runs.rowwise().mean()), 2);
  }
  for (int row = 0; row < comparison_.curves() * Comparison::kCurveRows; ++row)
    weights_[row] = weight_for(row % Comparison::kCurveRows < CurveTarget::kSamples ? distances : peaks);
}

}  // namespace ldpm
