#include "core/output/curve_review.h"

#include <fmt/core.h>

#include <algorithm>

namespace ldpm {
namespace {

// Of the load, over the peak. A crack that jumps shows as an error about as large as the load's fall, at any pace, and
// hardly moves the curve. So at the solver's own pace, twice as much is allowed.
constexpr double kMostErrorToPeak = 0.01;
constexpr double kMostErrorAfterPeak = 0.02;
// A fall of the load that is this sudden, and that inertia has this share in, is a collapse.
constexpr double kCollapsingFall = 0.08;
constexpr double kCollapsingError = 0.003;
constexpr double kMostEnergyError = 0.01;

double kinetic_ratio(std::span<const Row> rows, double work_at_peak) {
  double ratio = 0;
  for (const Row& row : rows) {
    const double work = std::max(row.energies.internal_work.total(), work_at_peak);
    if (work > 0) ratio = std::max(ratio, row.energies.kinetic / work);
  }
  return ratio;
}

double energy_error(std::span<const Row> rows, double least_work) {
  double imbalance = 0;
  double work = least_work;
  for (const Row& row : rows) {
    imbalance = std::max(imbalance, std::abs(row.energies.imbalance()));
    work = std::max(work, std::abs(row.energies.external_work));
  }
  return work > 0 ? imbalance / work : 0;
}

// Over the last of their loads, which is the greatest.
double largest_error(std::span<const Row> rows) {
  double error = 0;
  double peak = 0;
  for (const Row& row : rows) {
    peak = std::max(peak, row.gauges[kLoad]);
    error = std::max(error, row.error * peak);
  }
  return peak > 0 ? error / peak : 0;
}

// Likewise, in the mean over the travel.
double mean_error(std::span<const Row> rows, std::size_t driver) {
  double sum = 0;
  double travel = 0;
  double peak = 0;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const double step = std::abs(rows[i].gauges[driver] - rows[i - 1].gauges[driver]);
    peak = std::max(peak, rows[i].gauges[kLoad]);
    sum += step * rows[i].error * peak;
    travel += step;
  }
  return peak * travel > 0 ? sum / (peak * travel) : 0;
}

// A slower test collapses sooner, so the doubt starts a window before the fall does.
std::optional<std::size_t> pace_dependent_row(std::span<const Row> rows, std::size_t peak_row, std::size_t driver,
                                              double most_error, double collapsing_error) {
  const auto travel = [&](std::size_t row) { return rows[row].gauges[driver]; };
  const auto windows_before = [&](std::size_t row, double windows) {
    double left = windows * kErrorWindow * std::abs(travel(row));
    for (; row > peak_row && left > 0; --row) left -= std::abs(travel(row) - travel(row - 1));
    return row;
  };
  const auto collapses = [&](std::size_t row) {
    const bool is_unloading = std::abs(travel(row)) < std::abs(travel(row - 1));
    const double fall = rows[windows_before(row, 1)].gauges[kLoad] - rows[row].gauges[kLoad];
    return !is_unloading && fall > kCollapsingFall * rows[peak_row].gauges[kLoad];
  };
  for (std::size_t row = peak_row + 1; row < rows.size(); ++row) {
    const double error = rows[row].error;
    if (error > most_error || (error > collapsing_error && collapses(row))) return windows_before(row, 2);
  }
  return std::nullopt;
}

const char* remedy_for(const SolverSettings& settings) {
  if (settings.dynamic) return "shorten the step with solver.steps";
  if (settings.steps) return "raise solver.steps, or leave it out";
  return settings.tolerance < 1 ? "check with a large solver.steps" : "check with solver.accuracy = \"fine\"";
}

}  // namespace

CurveReview review_curve(std::span<const Row> rows, const SolverSettings& settings, std::size_t driver) {
  const auto peak = std::ranges::max_element(rows, {}, [](const Row& row) { return row.gauges[kLoad]; });
  const double work_at_peak = std::max(peak->energies.internal_work.total(), settings.least_energy);
  CurveReview review{.peak_row = static_cast<std::size_t>(peak - rows.begin()),
                     .energy_error = energy_error(rows, settings.least_energy),
                     .kinetic_ratio = kinetic_ratio(rows, work_at_peak)};

  const char* remedy = remedy_for(settings);
  const double slack = settings.steps ? 1 : std::max(1.0, settings.tolerance);
  const double leeway = settings.steps ? 1 : 2 * slack;
  // Each crack of a member jumps at any pace, and so may its failure. Its peak and its curve hold all the same.
  const bool is_paced_member = settings.is_reinforced && !settings.steps && !settings.dynamic;
  const std::span<const Row> rising = rows.first(review.peak_row + 1);
  const double error_to_peak = is_paced_member ? mean_error(rising, driver) : largest_error(rising);
  const char* key = settings.dynamic || settings.steps ? "solver.steps" : "solver.accuracy";
  if (rows.back().collapsed) {
    review.notices.push_back(
        {"gave-way", "test",
         "the specimen gave way before the load or pressure was reached, and the run was stopped; the peak somewhat "
         "overstates its strength, which displacement control would give"});
  } else if (error_to_peak > (is_paced_member ? slack : leeway) * kMostErrorToPeak) {
    review.notices.push_back(
        {"inertia", key,
         fmt::format("inertia has spoiled the curve: before the peak, it put the load off by {:.1f}% or more; {}",
                     100 * error_to_peak, remedy)});
  }
  review.pace_dependent_row =
      pace_dependent_row(rows, review.peak_row, driver, leeway * kMostErrorAfterPeak, slack * kCollapsingError);
  if (review.pace_dependent_row && !is_paced_member) {
    const std::string cause =
        settings.steps
            ? fmt::format("inertia shapes the curve there. Unless the specimen collapses at any pace, {}", remedy)
            : "the specimen collapses, and inertia shapes the fall however slow the test. Where one crack "
              "snaps back, test.control can follow it";
    review.notices.push_back(
        {"pace-dependent", settings.steps ? key : "test.control",
         fmt::format("the result depends on the pace of loading from {:.4g} mm on, where it is dashed: {}",
                     rows[*review.pace_dependent_row].gauges[kDisplacement], cause)});
  }
  if (review.energy_error > kMostEnergyError) {
    review.notices.push_back({"energy-imbalance", "solver.step_factor",
                              fmt::format("energy balances only within {:.1f}%; lower solver.step_factor, or {}",
                                          100 * review.energy_error, remedy)});
  }
  return review;
}

}  // namespace ldpm
