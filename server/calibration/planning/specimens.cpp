#include "server/calibration/planning/specimens.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "server/calibration/curves/stored_curves.h"

namespace ldpm {
namespace {

// The greatest over the least. Six specimens that scatter by 15% span a factor of about 1.5.
constexpr double kGrossLoads = 1.7;
constexpr double kGrossStiffnesses = 1.9;

double spread_of(const std::vector<double>& values) { return std::ranges::max(values) / std::ranges::min(values); }

}  // namespace

bool stops_early(const v1::FitPlan::Test& test, int curve) {
  return curve < test.endings_size() && test.endings(curve) < v1::FitPlan::AT_PEAK &&
         test.ending() >= v1::FitPlan::AT_PEAK;
}

std::optional<std::string> disagreement_in(const v1::FitPlan::Test& test, const v1::Fit::Test& shown) {
  if (shown.measured_size() < 2) return std::nullopt;
  std::vector<Trace> traces;
  Point common{HUGE_VAL, HUGE_VAL};  // as far as all go
  for (const v1::Fit::Curve& curve : shown.measured()) {
    const Trace& trace = traces.emplace_back(trace_of(curve));
    common = {std::min(common.x, farthest_x(trace)), std::min(common.y, peak_of(trace).y)};
  }
  const bool has_peaks = test.ending() >= v1::FitPlan::AT_PEAK;
  std::vector<double> loads;
  std::vector<double> travels;
  for (int i = 0; i < shown.measured_size(); ++i) {
    if (!stops_early(test, i)) loads.push_back(peak_of(has_peaks ? traces[i] : cut_at(traces[i], common.x)).y);
    travels.push_back(x_at_level(traces[i], common.y / 2));
  }
  std::string how;
  if (spread_of(loads) > kGrossLoads) {
    how = fmt::format("their {} range from {:.4g} to {:.4g}", has_peaks ? "peaks" : "loads at one " + shown.x(),
                      std::ranges::min(loads), std::ranges::max(loads));
  } else if (spread_of(travels) > kGrossStiffnesses) {
    how = fmt::format("one is {:.1f} times as stiff as another", spread_of(travels));
  } else {
    return std::nullopt;
  }
  return fmt::format(
      "the curves of \"{}\" disagree, and no material can match them all: {}. Check that they are of one concrete and "
      "one test, in the same units",
      shown.name(), how);
}

}  // namespace ldpm
