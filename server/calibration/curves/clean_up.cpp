#include "server/calibration/curves/clean_up.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ldpm {
namespace {

constexpr std::size_t kFewestLoggedRows = 40;  // In a digitised curve, a peak may be one point.
// A spike lies this many times as far from its neighbours as they do from each other.
constexpr double kSpikeSteps = 10;
// A part of a curve that is this many times as compliant as the part below is no longer straight.
constexpr double kCracked = 1.6;
// The rest are shares of the peak.
constexpr double kVanished = 0.15;              // A load below it is as good as none.
constexpr double kNoticeable = 0.05;            // A smaller change may be noise.
constexpr StraightPart kUsualPart{0.25, 0.55};  // above the toe, and below the first cracks
constexpr StraightPart kLowerPart{0.1, 0.3};    // for a curve that cracks early

// Whether the load of row i alone jumps out.
bool is_spike(const Trace& trace, std::size_t i) {
  constexpr double kLeastShare = 0.25;  // of the load, since even a crack changes it less from row to row and back
  const double before = trace[i].y - trace[i - 1].y;
  const double after = trace[i].y - trace[i + 1].y;
  const double least = kLeastShare * std::abs(trace[i - 1].y) + kSpikeSteps * std::abs(trace[i + 1].y - trace[i - 1].y);
  return before * after > 0 && std::min(std::abs(before), std::abs(after)) > least;
}

// How many rows from `first` on jump far out in `value`, after which the record goes on as before.
std::size_t burst_at(const Trace& trace, std::size_t first, double Point::*value, double size) {
  constexpr std::size_t kLongestBurst = 4;  // rows; a longer excursion may be real
  constexpr double kLeastJump = 0.25;       // of the record's span
  const auto at = [&](std::size_t i) { return trace[i].*value; };
  for (std::size_t end = first + 1; first >= 2 && end <= first + kLongestBurst && end + 1 < trace.size(); ++end) {
    const double step = std::max({std::abs(at(first - 1) - at(first - 2)), std::abs(at(end + 1) - at(end)),
                                  std::abs(at(end) - at(first - 1)) / static_cast<double>(end - first + 1)});
    const auto is_far = [&](const Point& point) {
      return std::abs(point.*value - at(first - 1)) > kSpikeSteps * step + kLeastJump * size;
    };
    if (std::all_of(&trace[first], &trace[end], is_far)) return end - first;
  }
  return 0;
}

// The span of `value`, but for a tenth of the rows at either end.
double usual_span(Trace trace, double Point::*value) {
  std::ranges::sort(trace, {}, value);
  return trace[trace.size() - 1 - trace.size() / 10].*value - trace[trace.size() / 10].*value;
}

void drop_spikes(CleanCurve& curve) {
  Trace& trace = curve.trace;
  if (trace.size() < kFewestLoggedRows) return;
  const Point size{usual_span(trace, &Point::x), usual_span(trace, &Point::y)};
  Trace kept = {trace[0]};
  bool has_bursts = false;
  for (std::size_t i = 1; i + 1 < trace.size();) {
    const std::size_t burst = std::max(burst_at(trace, i, &Point::x, size.x), burst_at(trace, i, &Point::y, size.y));
    if (burst == 0 && !is_spike(trace, i)) kept.push_back(trace[i]);
    has_bursts |= burst > 0;
    i += std::max<std::size_t>(burst, 1);
  }
  kept.push_back(trace.back());
  if (has_bursts || peak_of(kept).y < peak_of(trace).y)
    curve.notes.emplace_back("single readings that jump out were dropped");
  trace = std::move(kept);
}

// A gauge that is zeroed under the preload would pass for a long unloading.
void drop_readings_before_zeroing(CleanCurve& curve) {
  constexpr double kLeastReset = 0.1;  // of the way to the peak
  Trace& trace = curve.trace;
  const Point peak = peak_of(trace);
  const auto loaded = std::ranges::find_if(trace, [&](const Point& point) { return point.y > kVanished * peak.y; });
  if (loaded == trace.begin() || loaded == trace.end()) return;
  const auto zeroed = std::ranges::min_element(trace.begin(), loaded, {}, &Point::x);
  if (std::ranges::max_element(trace.begin(), zeroed + 1, {}, &Point::x)->x - zeroed->x <=
      kLeastReset * (peak.x - zeroed->x))
    return;
  trace.erase(trace.begin(), zeroed);
  curve.notes.emplace_back("the readings before the gauge was zeroed are left out");
}

// The row at which x is set back to 0 under a higher preload, or 0 if there is none.
std::size_t reset_under_load(const Trace& trace) {
  constexpr double kHighestPreload = 0.6;  // of the peak; above it, the specimen is no longer elastic
  constexpr double kSlight = 0.02;         // of the peak, for noise
  const Point peak = peak_of(trace);
  std::size_t reset = 0;
  for (std::size_t i = 1; trace[i - 1].y < kHighestPreload * peak.y; ++i) {
    const bool holds_load = trace[i].y > kVanished * peak.y && trace[i].y > trace[i - 1].y - kSlight * peak.y;
    if (holds_load && trace[i].y < kHighestPreload * peak.y && std::abs(trace[i].x) < kSlight * peak.x &&
        std::abs(trace[i - 1].x - trace[i].x) > 2 * kNoticeable * peak.x) {
      reset = i;
    }
  }
  return reset;
}

// The last row of a first rise at x = 0, or 0 if there is none. A bond starts so too, but does not go on straight.
std::size_t end_of_still_gauge(const Trace& trace) {
  const Point peak = peak_of(trace);
  std::size_t last = 0;
  while (last + 1 < trace.size() && trace[last + 1].x == trace[0].x) ++last;
  const double preload = trace[last].y;
  if (preload < kLowerPart.low * peak.y) return 0;
  const double third = (peak.y - preload) / 3;
  const double first = rise_between(trace, preload, preload + third).compliance;
  return rise_between(trace, preload + third, preload + 2 * third).compliance < kCracked * first ? last : 0;
}

void start_at_preload(CleanCurve& curve) {
  const std::size_t start = std::max(reset_under_load(curve.trace), end_of_still_gauge(curve.trace));
  if (start == 0) return;
  curve.trace.erase(curve.trace.begin(), curve.trace.begin() + static_cast<std::ptrdiff_t>(start));
  curve.notes.emplace_back("the readings before the gauge was started under the preload are left out");
}

void cut_at_break(CleanCurve& curve) {
  constexpr double kSuddenFall = 0.4;  // of the peak, in one row: the machine has lost control
  Trace& trace = curve.trace;
  const double peak = peak_of(trace).y;
  for (std::size_t i = peak_index(trace); i + 1 < trace.size(); ++i) {
    const Point& next = trace[i + 1];
    if (trace[i].y - next.y < kSuddenFall * peak || next.y > kVanished * peak || next.x < trace[i].x) continue;
    curve.notes.push_back(fmt::format("the specimen broke at once at {:.0f}% of its peak, and the curve ends there",
                                      100 * trace[i].y / peak));
    curve.broke = true;
    return trace.resize(i + 1);
  }
}

// The standard deviation of white noise in y, from the median of the second differences.
double noise_of(const Trace& trace) {
  constexpr double kMedianOfNormal = 0.6745;  // of its size, in standard deviations
  constexpr double kStillLoaded = 0.1;        // of an earlier load; the rows after a break would pass for quiet ones
  if (trace.size() < kFewestLoggedRows) return 0;
  std::vector<double> bends;
  for (std::size_t i = 2; i < trace.size(); ++i) {
    if (trace[i].y > kStillLoaded * trace[i / 2].y)
      bends.push_back(std::abs(trace[i].y - 2 * trace[i - 1].y + trace[i - 2].y));
  }
  std::ranges::sort(bends);
  return bends.empty() ? 0 : bends[bends.size() / 2] / (kMedianOfNormal * std::sqrt(6.0));
}

// Savitzky and Golay's parabolas, which do not flatten a peak.
Trace parabolas_through(const Trace& rough, std::ptrdiff_t reach) {
  // Over a window, 1, k and k² less its mean are orthogonal.
  const auto count = static_cast<double>(2 * reach + 1);
  const double mean_square = (count * count - 1) / 12;
  const double bend_squares = count * mean_square * (count * count - 4) / 15;
  Trace smoothed;
  for (std::ptrdiff_t i = 0; i < std::ssize(rough); ++i) {
    // The rows near an end take the parabola of the last whole window.
    const std::ptrdiff_t middle = std::clamp(i, reach, std::ssize(rough) - 1 - reach);
    const auto at = static_cast<double>(i - middle);
    Point mean{0, 0};
    for (std::ptrdiff_t row = middle - reach; row <= middle + reach; ++row) {
      const auto k = static_cast<double>(row - middle);
      const double weight =
          (1 + k * at / mean_square) / count + (k * k - mean_square) * (at * at - mean_square) / bend_squares;
      mean = {mean.x + weight * rough[row].x, mean.y + weight * rough[row].y};
    }
    smoothed.push_back(mean);
  }
  return smoothed;
}

// Whether some rows in a run, up to the peak, have moved by more than `most`, as they do where a corner is cut.
bool is_bent(const Trace& smoothed, const Trace& rough, double most) {
  constexpr int kRun = 3;  // rows; noise seldom moves so many in a row
  int moved = 0;
  for (std::size_t i = 0, peak = peak_index(rough); i < peak && moved < kRun; ++i)
    moved = std::abs(smoothed[i].y - rough[i].y) > most ? moved + 1 : 0;
  return moved == kRun;
}

void smooth(CleanCurve& curve) {
  constexpr double kHarmless = 0.001;  // the noise that may be left, over the peak
  constexpr double kWidest = 500;      // rows to either side, which bounds the time
  constexpr double kMostBias = 0.02;   // of the peak, by which smoothing may move the curve
  const Trace rough = curve.trace;
  const double peak = peak_of(rough).y;
  const double noise = noise_of(rough) / peak;
  const auto is_low = [&](const Point& point) { return point.y < peak / 2; };
  const auto rising = rough.begin() + std::ptrdiff_t(peak_index(rough)) - std::ranges::find_if_not(rough, is_low);
  auto reach = static_cast<std::ptrdiff_t>(std::min({std::pow(noise / kHarmless, 2), rising / 2.0, kWidest}));
  // A curve that hardens long after it has cracked needs a narrower window than its rise suggests.
  for (; reach >= 2; reach /= 2) {
    curve.trace = parabolas_through(rough, reach);
    if (!is_bent(curve.trace, rough, (kMostBias + 2 * noise) * peak)) break;
  }
  if (reach < 2) {
    curve.trace = rough;
    return;
  }
  // A parabola overshoots at a corner, and no specimen is stronger than its greatest reading.
  for (Point& point : curve.trace) point.y = std::min(point.y, peak);
  curve.notes.push_back(
      fmt::format("noise of {:.1f}% of the peak was smoothed over {} rows", 100 * noise, 2 * reach + 1));
}

// A load that stays level while the machine closes in on the specimen is the load cell's zero. One that rises from the
// first row may be a preload, and stays. A zero within the readings' `noise` is left alone.
void zero_load(CleanCurve& curve, double noise) {
  constexpr double kDeviations = 3;       // of the noise, within which a zero is no zero
  constexpr double kLevel = 0.005;        // of the peak, by which a level load may drift
  constexpr double kLeastZero = 0.01;     // of the peak; a smaller offset does no harm
  constexpr double kGreatestZero = 0.25;  // of the peak; a greater load is a real one
  Trace& trace = curve.trace;
  const double peak = peak_of(trace).y;
  const double run_in =
      kNoticeable * peak * rise_between(trace, kUsualPart.low * peak, kUsualPart.high * peak).compliance;
  if (!(run_in > 0)) return;
  const Trace start = cut_at(trace, trace[0].x + run_in);
  double zero = 0;
  for (const Point& point : start) zero += point.y / static_cast<double>(start.size());
  const bool is_level = std::abs(start.back().y - start[0].y) < kLevel * peak + 2 * noise_of(start);
  if (!is_level) zero = trace[0].y < -2 * kLeastZero * peak ? trace[0].y : 0;
  if (std::abs(zero) < kLeastZero * peak + kDeviations * noise || zero > kGreatestZero * peak) return;
  for (Point& point : trace) point.y -= zero;
  curve.notes.push_back(
      fmt::format("the load read {:.1f}% of its peak before it began, and was zeroed", 100 * zero / peak));
}

}  // namespace

CleanCurve envelope_of(const Trace& trace) {
  constexpr double kLeastReload = 0.3;  // of the fall, for it to be a loop and no snap-back
  // It is never negative, so every pass of the loop moves on.
  const double noticeable = kNoticeable * std::abs(peak_of(trace).y);
  CleanCurve curve{{trace[0]}};
  int loops = 0;
  bool snaps_back = false;
  for (auto turn = trace.begin(); turn + 1 != trace.end();) {
    auto next = std::find_if(turn + 1, trace.end(), [&](const Point& point) { return point.x > turn->x; });
    const double lowest = std::ranges::min_element(turn, next, {}, &Point::y)->y;
    const auto highest = std::ranges::max_element(turn, next, {}, &Point::y);
    const double fall = turn->y - lowest;
    if (highest->y > turn->y + noticeable) {  // The gauge had not begun to move, or was zeroed.
      curve.trace.push_back(*(turn = highest));
      continue;
    }
    if (next == trace.end()) {
      if (fall > noticeable) curve.notes.emplace_back("the unloading or snap-back at the end is left out");
      break;
    }
    if (fall > noticeable && next->y < lowest + kLeastReload * fall) {
      snaps_back = true;
      curve.trace.insert(curve.trace.end(), turn + 1, next);
    } else if (fall > noticeable) {
      ++loops;
      while (next + 1 != trace.end() && next->y < turn->y && (next + 1)->y > next->y) ++next;
    }
    curve.trace.push_back(*(turn = next));
  }
  if (loops > 0) curve.notes.push_back(fmt::format("unloading loops are left out: {}", loops));
  if (snaps_back) curve.notes.emplace_back("the curve snaps back; a job follows that only with test.control");
  return curve;
}

CleanCurve cleaned(Trace raw) {
  CleanCurve curve{std::move(raw)};
  drop_spikes(curve);
  if (!(peak_of(curve.trace).y > 0)) return curve;
  drop_readings_before_zeroing(curve);
  start_at_preload(curve);
  cut_at_break(curve);
  const double noise = noise_of(curve.trace);
  smooth(curve);
  zero_load(curve, noise);
  const CleanCurve envelope = envelope_of(curve.trace);
  curve.trace = envelope.trace;
  curve.notes.insert(curve.notes.end(), envelope.notes.begin(), envelope.notes.end());
  return curve;
}

// Lower for a curve that hardens, and has cracked by half of its peak.
StraightPart straight_part_of(const Trace& trace) {
  const double peak = peak_of(trace).y;
  const StraightPart usual = above_preload({kUsualPart.low * peak, kUsualPart.high * peak}, trace[0].y, peak);
  const StraightPart lower = above_preload({kLowerPart.low * peak, kLowerPart.high * peak}, trace[0].y, peak);
  const double early = rise_between(trace, lower.low, lower.high).compliance;
  return early > 0 && rise_between(trace, usual.low, usual.high).compliance > kCracked * early ? lower : usual;
}

StraightPart above_preload(const StraightPart& part, double preload, double peak) {
  constexpr double kClearance = 0.03;  // of the rise, for a gauge that drifts while the preload is held
  if (preload <= part.low) return part;
  const double low = std::lerp(preload, peak, kClearance);
  return {low, std::min(low + part.high - part.low, std::midpoint(low, peak))};
}

Trace without_toe(const Trace& trace, const StraightPart& straight) {
  const Line line = rise_between(trace, straight.low, straight.high);
  Trace shifted = {{0, 0}, {line.compliance * straight.low, straight.low}};
  auto point = std::ranges::find_if(trace, [&](const Point& candidate) { return candidate.y > straight.low; });
  for (; point != trace.end(); ++point) shifted.push_back({std::max(0.0, point->x - line.offset), point->y});
  return shifted;
}

}  // namespace ldpm
