#include "server/calibration/curves/preparation.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "server/calibration/curves/row_order.h"

namespace ldpm {
namespace {

// In mm, N or MPa, and far beyond any test either way. Within these, squares and ratios stay finite.
constexpr double kLeastSize = 1e-9;
constexpr double kGreatestSize = 1e15;
// The rest are shares of a curve's peak load.
constexpr double kNoLoad = 0.05;
constexpr double kSoftened = 0.9;

[[noreturn]] void refuse(const Record& record, const std::string& why) {
  throw InputError::in_file(record.file, 0, why);
}

void need_sane_size(const Trace& trace, const Record& record, const CurveRequest& request) {
  for (const auto& [keys, value] : {std::pair(&request.y, &Point::y), std::pair(&request.x, &Point::x)}) {
    double size = 0;
    for (const Point& point : trace)
      size = std::isfinite(point.*value) ? std::max(size, std::abs(point.*value)) : HUGE_VAL;
    if (size == 0 || (size >= kLeastSize && size <= kGreatestSize)) continue;
    refuse(record, fmt::format("its {} reaches {:.3g}, which is too {} for any test; check the file and {}_unit",
                               keys->gauge, size, size < 1 ? "small" : "large", keys->letter));
  }
}

void need_rise(const Trace& trace, const Record& record) {
  constexpr std::size_t kFewestPoints = 4;
  const double peak = peak_of(trace).y;
  if (trace.size() < kFewestPoints) refuse(record, "has fewer than 4 readings under a rising load; check it");
  if (peak >= kLeastSize && trace[0].y < kSoftened * peak &&
      rise_between(trace, 0.25 * peak, kSoftened * peak).compliance > 0) {
    return;
  }
  refuse(record,
         "does not rise from a low load to a peak; check x_column and y_column, and that the rows are in the order of "
         "the test");
}

CleanCurve clean_curve_of(const Record& record, const CurveRequest& request) {
  need_sane_size(record.trace, record, request);
  CleanCurve curve = cleaned(record.trace);
  need_sane_size(curve.trace, record, request);
  if (const std::optional<Point> point = point_out_of_order(curve.trace)) {
    refuse(record,
           fmt::format("its {0} runs back to {1:.4g} while its {2} rises to {3:.4g}; put the points in order, or "
                       "remove the rows after the gauge slipped",
                       request.x.gauge, point->x, request.y.gauge, point->y));
  }
  need_rise(curve.trace, record);
  return curve;
}

// A curve that starts at no load, and at its full slope, needs only its offset taken off.
bool has_toe(const Trace& trace) {
  constexpr double kLeastPreload = 0.04;
  constexpr double kLeastToe = 0.025;
  const double peak = peak_of(trace).y;
  const Line early = rise_between(trace, 0.12 * peak, 0.3 * peak);
  return trace[0].y > kLeastPreload * peak || std::abs(early.offset - trace[0].x) > kLeastToe * peak * early.compliance;
}

StraightPart scaled(const StraightPart& part, double factor) { return {part.low * factor, part.high * factor}; }

// That of the first curve with a toe, above the preloads of all but those that were stopped far below the others.
std::optional<StraightPart> common_straight_part(const std::vector<CleanCurve>& curves) {
  constexpr double kStoppedEarly = 0.6;
  const auto first = std::ranges::find_if(curves, has_toe, &CleanCurve::trace);
  if (first == curves.end()) return std::nullopt;
  const StraightPart own = straight_part_of(first->trace);
  StraightPart shares{own.low / peak_of(first->trace).y, own.high / peak_of(first->trace).y};
  double highest = 0;
  for (const CleanCurve& curve : curves) highest = std::max(highest, peak_of(curve.trace).y);
  for (const CleanCurve& curve : curves) {
    const double peak = peak_of(curve.trace).y;
    if (peak > kStoppedEarly * highest) shares = above_preload(shares, curve.trace[0].y / peak, 1);
  }
  return shares;
}

// The toe stays, so only the first slope can say where a curve that starts under load began. If the gauge was not
// zeroed under that load, its own reading says so better.
void carry_back(Trace& trace) {
  constexpr double kFirstRise = 0.1;
  constexpr double kLeastShare = 0.5;  // of what that slope gives, for a first x to be believed
  const Point first = trace[0];
  const Point peak = peak_of(trace);
  const double start = first.y * rise_between(trace, first.y, std::lerp(first.y, peak.y, kFirstRise)).compliance;
  const bool is_believed = first.x >= kLeastShare * start && first.x <= std::max(peak.x - first.x, start / kLeastShare);
  for (Point& point : trace) point.x = std::max(0.0, point.x + (is_believed ? 0 : start - first.x));
  if (!is_believed || first.y > kFirstRise * peak.y) trace.insert(trace.begin(), {0, 0});
}

// Returns how far the curve was moved.
double move_to_origin(const std::optional<StraightPart>& shares, const CurveRequest& request, CleanCurve& curve) {
  constexpr double kNotableShift = 0.02;
  Trace& trace = curve.trace;
  const Point peak = peak_of(trace);
  const Point first = trace[0];
  if (shares) {
    trace = without_toe(trace, above_preload(scaled(*shares, peak.y), first.y, peak.y));
  } else if (first.y >= kNoLoad * peak.y) {
    carry_back(trace);
  } else {
    for (Point& point : trace) point.x = std::max(0.0, point.x - first.x);
  }
  const double shift = peak.x - peak_of(trace).x;
  if (std::abs(shift) <= kNotableShift * peak_of(trace).x) return shift;
  curve.notes.push_back(first.y >= kNoLoad * peak.y && shift < 0
                            ? fmt::format("the curve starts under {:.0f}% of its greatest load, and is carried back to "
                                          "the origin, which adds {:.3g} to {}",
                                          100 * first.y / peak.y, -shift, request.x.gauge)
                            : fmt::format("a toe or an offset of {:.3g} was taken off {}", shift, request.x.gauge));
  return shift;
}

void cut_to_range(const CurveRequest& request, CleanCurve& curve) {
  const std::vector<double>& range = request.range;
  if (range.empty()) return;
  if (range[0] + kLeastSize >= std::min(range[1], farthest_x(curve.trace))) {
    throw InputError::at_key(request.key + ".range",
                             fmt::format("holds none of the curve, whose {} runs from 0 to {:.3g}", request.x.gauge,
                                         farthest_x(curve.trace)));
  }
  curve.broke = curve.broke && range[1] >= curve.trace.back().x;
  curve.trace = cut_at(curve.trace, range[1]);
}

// Its slope over the last quarter, over that of its rise.
double final_slope(const Trace& trace) {
  const Point peak = peak_of(trace);
  const double rise = peak.y - cut_at(trace, 0.75 * peak.x).back().y;
  return rise / (0.25 * peak.x) * rise_between(trace, 0.1 * peak.y, 0.5 * peak.y).compliance;
}

CurveEnding ending_of(const CleanCurve& curve, bool is_confined) {
  constexpr double kPastPeak = 1.2;  // Creep under a load that is held adds less to x.
  constexpr double kLevelSlope = 0.3;
  constexpr double kStraightSlope = 0.7;
  if (curve.trace.back().y < kSoftened * peak_of(curve.trace).y) return CurveEnding::kSoftened;
  const bool has_plateau = farthest_x(curve.trace) > kPastPeak * peak_of(curve.trace).x;
  const double slope = has_plateau ? 0 : final_slope(curve.trace);
  if (curve.broke || (slope < kLevelSlope && !is_confined)) return CurveEnding::kAtPeak;
  return slope > kStraightSlope && !is_confined ? CurveEnding::kElastic : CurveEnding::kRising;
}

// A brittle specimen's record may end with no sign of its peak. One that went as high as a fellow that failed was not
// stopped early.
void find_hidden_peaks(std::vector<FittedCurve>& curves) {
  constexpr double kAsHigh = 0.97;
  double weakest = HUGE_VAL;
  for (const FittedCurve& curve : curves) {
    if (curve.ending >= CurveEnding::kAtPeak) weakest = std::min(weakest, peak_of(curve.trace).y);
  }
  for (FittedCurve& curve : curves) {
    if (peak_of(curve.trace).y >= kAsHigh * weakest) curve.ending = std::max(curve.ending, CurveEnding::kAtPeak);
  }
}

}  // namespace

FittedCurves prepared(std::span<const Record> records, const CurveRequest& request) {
  std::vector<CleanCurve> curves;
  for (const Record& record : records) curves.push_back(clean_curve_of(record, request));
  FittedCurves fitted{.straight_part = request.keeps_toe ? std::nullopt : common_straight_part(curves)};
  for (std::size_t i = 0; i < curves.size(); ++i) {
    CleanCurve& curve = curves[i];
    const double shift = move_to_origin(fitted.straight_part, request, curve);
    need_sane_size(curve.trace, records[i], request);
    cut_to_range(request, curve);
    const Point peak = peak_of(curve.trace);
    const bool runs_forward = std::ranges::min(curve.trace, {}, &Point::x).x >= 0;
    if (peak_index(curve.trace) == 0 || peak.x < kLeastSize || peak.y < kLeastSize || !runs_forward)
      refuse(records[i], "has no rise left to fit; check its columns, and the test's range");
    const CurveEnding ending = ending_of(curve, request.is_confined);
    fitted.curves.push_back({std::move(curve.trace), shift, ending, std::move(curve.notes)});
  }
  find_hidden_peaks(fitted.curves);
  return fitted;
}

}  // namespace ldpm
