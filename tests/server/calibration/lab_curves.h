#pragma once

#include <algorithm>
#include <cmath>
#include <string_view>

#include "server/calibration/curves/preparation.h"
#include "server/calibration/search/curve_target.h"

// What the tests of curves share with their fuzzer.
namespace ldpm {

// Throws InputError.
inline FittedCurves curves_in(std::string_view bytes, CurveRequest request = {}) {
  request.key = "tests[0]";
  const std::vector<Record> records = records_in(RecordFile(bytes, "a.csv"), request);
  return prepared(records, request);
}

// Whether a search can work with a curve that came from a file of `rows` lines.
inline bool is_fit_to_use(const FittedCurve& curve, std::size_t rows) {
  constexpr std::size_t kPoints = 50;
  constexpr std::size_t kAddedPoints = 3;  // at the origin, on the straight part and at the end of a range
  const auto is_finite = [](double value) { return std::isfinite(value); };
  const auto is_sound = [&](const Point& point) { return is_finite(point.x) && is_finite(point.y) && point.x >= 0; };
  if (curve.trace.size() > rows + kAddedPoints || !std::ranges::all_of(curve.trace, is_sound)) return false;
  const Trace thin = thinned(curve.trace, kPoints);
  return thin.size() <= kPoints && peak_of(thin).x > 0 && peak_of(thin).y > 0 &&
         std::ranges::all_of(CurveTarget(thin, 0, 0.25 * peak_of(thin).y).distances(thin), is_finite);
}

}  // namespace ldpm
