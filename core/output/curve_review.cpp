#include "core/output/curve_review.h"

#include <fmt/core.h>

#include <algorithm>

namespace ldpm {
namespace {

constexpr double kMostKineticToPeak = 0.01;
constexpr double kMostKineticAfterPeak = 0.05;
constexpr double kMostEnergyError = 0.01;

double kinetic_ratio(std::span<const Row> rows, double work_at_peak) {
  double ratio = 0;
  for (const Row& row : rows) {
    const double work = std::max(row.energies.internal_work.total(), work_at_peak);
    if (work > 0) ratio = std::max(ratio, row.energies.kinetic / work);
  }
  return ratio;
}

double energy_error(std::span<const Row> rows) {
  double imbalance = 0;
  double work = 0;
  for (const Row& row : rows) {
    imbalance = std::max(imbalance, std::abs(row.energies.imbalance()));
    work = std::max(work, std::abs(row.energies.external_work));
  }
  return work > 0 ? imbalance / work : 0;
}

}  // namespace

CurveReview review_curve(std::span<const Row> rows, const SolverSettings& settings) {
  const auto peak = std::ranges::max_element(rows, {}, [](const Row& row) { return row.gauges[kLoad]; });
  const double work_at_peak = peak->energies.internal_work.total();
  CurveReview review{.peak_row = static_cast<std::size_t>(peak - rows.begin()),
                     .energy_error = energy_error(rows),
                     .kinetic_ratio = kinetic_ratio(rows, work_at_peak)};

  const char* remedy = settings.steps ? "raise solver.steps, or leave it out" : "check with a larger solver.steps";
  const double ratio_to_peak = kinetic_ratio(rows.first(review.peak_row + 1), work_at_peak);
  if (rows.back().collapsed) {
    review.warnings.push_back(
        "the specimen gave way before the load or pressure was reached, and the run was stopped; the peak somewhat "
        "overstates its strength, which displacement control would give");
  } else if (settings.dynamic) {
    remedy = "shorten the step with solver.steps";
  } else if (ratio_to_peak > kMostKineticToPeak) {
    review.warnings.push_back(fmt::format(
        "inertia has spoiled the curve: before the peak, kinetic energy reached {:.1f}% of the internal work; {}",
        100 * ratio_to_peak, remedy));
  } else if (review.kinetic_ratio > kMostKineticAfterPeak) {
    review.warnings.push_back(
        fmt::format("inertia shapes the curve after the peak: kinetic energy reached {:.1f}% of the internal work; {}. "
                    "A specimen that snaps back breaks suddenly at any pace",
                    100 * review.kinetic_ratio, remedy));
  }
  if (review.energy_error > kMostEnergyError) {
    review.warnings.push_back(fmt::format("energy balances only within {:.1f}%; lower solver.step_factor, or {}",
                                          100 * review.energy_error, remedy));
  }
  return review;
}

}  // namespace ldpm
