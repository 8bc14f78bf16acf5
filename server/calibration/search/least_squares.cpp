#include "server/calibration/search/least_squares.h"

#include <Eigen/Cholesky>

#include <cmath>

namespace ldpm {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

// The pull towards the start, as the weight of a coordinate's square. Alone, it would allow a factor of e².
constexpr double kPull = 0.25;
// A coordinate that would be less certain than this even if all others were known is not moved.
constexpr double kUnfelt = 0.6;
// One that is less certain than this, with the others free, is not determined.
constexpr double kUndetermined = 0.3;

MatrixXd inverse_of(const MatrixXd& matrix) {
  return matrix.ldlt().solve(MatrixXd::Identity(matrix.rows(), matrix.cols()));
}

MatrixXd square_of(const MatrixXd& columns) { return columns * columns.transpose(); }

// What specimens that differ, tests that disagree and curves of another shape add. `gain` turns residuals into shifts.
MatrixXd misfit_covariance(const MatrixXd& gain, const VectorXd& residuals, const Comparison& comparison,
                           const v1::Fit::Test& shown, double specimens) {
  constexpr double kNeighbours = CurveTarget::kSamples / Comparison::kCurveWeight;  // that err together
  constexpr double kRangeOfThree = 1.69;                                            // in standard deviations
  const Index curve_rows = Index{comparison.curves()} * Comparison::kCurveRows;
  MatrixXd covariance = MatrixXd::Zero(gain.rows(), gain.rows());
  MatrixXd common_gain = MatrixXd::Zero(gain.rows(), Comparison::kCurveRows);
  VectorXd common_misfit = VectorXd::Zero(Comparison::kCurveRows);
  for (Index first = 0; first < curve_rows; first += Comparison::kCurveRows) {
    covariance +=
        square_of(gain.middleCols(first, Comparison::kCurveRows) * residuals.segment(first, Comparison::kCurveRows));
    common_gain += gain.middleCols(first, Comparison::kCurveRows);
    common_misfit += residuals.segment(first, Comparison::kCurveRows) / comparison.curves();
  }
  covariance += kNeighbours * square_of(common_gain * common_misfit.asDiagonal());
  for (Index row = curve_rows; row < residuals.size(); ++row)
    covariance += square_of(gain.col(row) * std::hypot(residuals[row], kFigureError / Comparison::kUnit));
  if (shown.band().empty()) return covariance;
  const VectorXd width = comparison.residuals_of_record(shown.band(1)) - comparison.residuals_of_record(shown.band(0));
  return covariance + square_of(gain * width / kRangeOfThree) / specimens;
}

}  // namespace

LeastSquares::Linearised LeastSquares::linearised(const Coordinates& at) const {
  Linearised sum{kPull * at.squaredNorm(), kPull * at, kPull * MatrixXd::Identity(at.size(), at.size())};
  for (const Surrogate& test : tests_) {
    if (test.samples.empty()) continue;
    const Surrogate::Prediction prediction = test.predict(at);
    const MatrixXd pulls = prediction.slopes.transpose() * prediction.weights.asDiagonal();
    sum.cost += prediction.weights.dot(prediction.mean().cwiseAbs2());
    sum.gradient += pulls * prediction.mean();
    sum.curvature += pulls * prediction.slopes;
  }
  return sum;
}

// Levenberg and Marquardt's method, holding the coordinates that press on a limit.
Coordinates LeastSquares::minimum(const Coordinates& from, const Coordinates& reach) const {
  constexpr int kMostSteps = 30;
  Coordinates low = from - reach;
  Coordinates high = from + reach;
  Coordinates at = from;
  Linearised here = linearised(at);
  for (Index i = 0; i < at.size(); ++i) {
    low[i] = std::max(low[i], parameters_[i].lowest());
    high[i] = std::min(high[i], parameters_[i].highest());
    if (here.curvature(i, i) * kUnfelt * kUnfelt < 1) low[i] = high[i] = at[i];
  }
  // Levenberg and Marquardt's damping starts small, and grows faster than it falls.
  constexpr double kFirstDamping = 1e-3;
  constexpr double kEasing = 0.3;
  constexpr double kTightening = 8;
  constexpr double kHeld = 1e12;       // on the curvature of a parameter at its bound
  constexpr double kConverged = 2e-4;  // in coordinates, far below what seeds scatter by
  double damping = kFirstDamping;
  for (int step = 0; step < kMostSteps; ++step) {
    MatrixXd curvature = here.curvature;
    curvature.diagonal() *= 1 + damping;
    for (Index i = 0; i < at.size(); ++i) {
      if (at[i] == (here.gradient[i] > 0 ? low[i] : high[i])) curvature(i, i) *= kHeld;
    }
    const Coordinates next = (at - curvature.ldlt().solve(here.gradient)).cwiseMax(low).cwiseMin(high);
    if (!((next - at).lpNorm<Eigen::Infinity>() > kConverged)) break;
    Linearised there = linearised(next);
    const bool is_better = there.cost < here.cost;
    damping *= is_better ? kEasing : kTightening;
    if (!is_better) continue;
    at = next;
    here = std::move(there);
  }
  return at;
}

// Errors of the residuals are passed through the fit as it was made, so the result does not hang on their weights.
LeastSquares::Uncertainty LeastSquares::uncertainty(const Coordinates& at, const v1::FitPlan& plan) const {
  const MatrixXd inverse = inverse_of(linearised(at).curvature);
  Uncertainty result{kPull * inverse * inverse, std::vector<double>(tests_.size())};
  MatrixXd assumed = MatrixXd::Zero(at.size(), at.size());
  for (int t = 0; t < std::ssize(tests_); ++t) {
    if (tests_[t].samples.empty()) continue;
    const Surrogate::Prediction prediction = tests_[t].predict(at);
    const MatrixXd gain = inverse * prediction.slopes.transpose() * prediction.weights.asDiagonal();
    const v1::Fit::Test& shown = plan.start().tests(t);
    const double specimens = plan.tests(t).given().specimens();
    const auto seeds = static_cast<double>(prediction.each.cols());
    // A specimen scatters at least as a seed does. Few seeds tend to understate that.
    const MatrixXd scatter =
        square_of(gain * (prediction.each.colwise() - prediction.mean())) / std::max(1.0, seeds - 2);
    result.seed_variances[t] = scatter.diagonal().maxCoeff();
    constexpr int kEnoughCurves = 5;  // They show their own scatter. A formula has none.
    const bool scatters = shown.measured_size() < kEnoughCurves && !is_all_assumed(shown);
    result.covariance += scatter * (1 / seeds + (scatters ? 1 / specimens : 0)) +
                         misfit_covariance(gain, prediction.mean(), tests_[t].comparison(), shown, specimens);
    for (int i = 0; i < shown.figures_size(); ++i) {
      if (shown.figures(i).assumed())
        assumed += square_of(gain.col(gain.cols() - shown.figures_size() + i) * kAssumedError / Comparison::kUnit);
    }
  }
  for (Index i = 0; i < at.size(); ++i) {
    result.is_determined.push_back(std::max(inverse(i, i), result.covariance(i, i)) < kUndetermined * kUndetermined);
    result.is_assumed.push_back(assumed(i, i) > std::min(result.covariance(i, i), kAssumedError * kAssumedError / 4));
  }
  result.covariance += assumed;
  return result;
}

}  // namespace ldpm
