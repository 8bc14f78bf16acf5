#include "server/calibration/curves/row_order.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ldpm {
namespace {

// Shares of the peak load, or of the farthest x.
constexpr double kNearOrigin = 0.05;
constexpr double kJitter = 0.02;  // of a hand that digitises
constexpr double kPreload = 0.15;

// How often y turns by more than `least`.
int turns_of(const Trace& trace, double least) {
  int turns = 0;
  double way = 1;
  double extreme = trace[0].y;
  for (const Point& point : trace) {
    if (way * (extreme - point.y) > least) {
      ++turns;
      way = -way;
    }
    if (way * (point.y - extreme) > 0) extreme = point.y;
  }
  return turns;
}

double path_in_y(const Trace& trace) {
  double path = 0;
  for (std::size_t i = 1; i < trace.size(); ++i) path += std::abs(trace[i].y - trace[i - 1].y);
  return path;
}

// The first point that lies more than `margin.x` behind the farthest so far, and more than `margin.y` above it, once
// the load has reached `least_load`.
std::optional<Point> first_behind_and_above(const Trace& trace, Point margin, double least_load) {
  Point front = trace[0];
  double greatest = front.y;
  for (const Point& point : trace) {
    if (greatest >= least_load && point.x < front.x - margin.x && point.y > front.y + margin.y) return point;
    if (point.x >= front.x) front = point;
    greatest = std::max(greatest, point.y);
  }
  return std::nullopt;
}

// Whether a curve has passed its peak, or has bent well over towards it.
bool has_failed(const Trace& trace) {
  constexpr double kSoftened = 0.97;
  constexpr double kBent = 1.15;  // the secant compliance at the peak, over that at half of it
  const Point peak = peak_of(trace);
  const Point last = std::ranges::max(trace, {}, &Point::x);
  return last.y < kSoftened * peak.y || peak.x - trace[0].x > 2 * kBent * (x_at_level(trace, peak.y / 2) - trace[0].x);
}

}  // namespace

std::optional<std::vector<std::size_t>> order_if_shuffled(const Trace& trace) {
  constexpr int kMostTurns = 3;  // A curve with fibres has two peaks.
  constexpr double kHighestStart = 0.35;
  if (std::ranges::is_sorted(trace, {}, &Point::x)) return std::nullopt;
  std::vector<std::size_t> order(trace.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return trace[i].x; });
  Trace sorted;
  for (const std::size_t i : order) sorted.push_back(trace[i]);
  const Point size{sorted.back().x, peak_of(trace).y};
  const Point origin = sorted[0];
  if (std::abs(origin.x) > 2 * kNearOrigin * size.x || origin.y > kHighestStart * size.y) return std::nullopt;
  const bool starts_far = trace[0].x > (1 - kNearOrigin) * size.x;
  if (starts_far && trace[0].y < kNearOrigin * size.y && (origin.x != 0 || origin.y != 0)) return std::nullopt;
  if (turns_of(sorted, kJitter * size.y) > kMostTurns || path_in_y(sorted) > path_in_y(trace) + kJitter * size.y)
    return std::nullopt;
  const bool starts_midway = trace[0].x > origin.x + kNearOrigin * size.x && trace[0].y > origin.y + kPreload * size.y;
  const bool runs_back = first_behind_and_above(trace, {0, kJitter / 4 * size.y}, kPreload * size.y).has_value();
  return starts_midway || runs_back ? std::optional(order) : std::nullopt;
}

std::optional<std::size_t> second_start(const Trace& trace) {
  constexpr double kLeastShare = 0.3;  // of the peak, that each specimen reaches
  constexpr double kLeastLeap = 0.8;   // of the way back to the origin, in one step
  const double peak = peak_of(trace).y;
  Point reached = trace[0];
  double origin = trace[0].x;
  for (std::size_t i = 1; i < trace.size(); ++i) {
    const double way = reached.x - origin;
    const bool restarts = reached.y > kLeastShare * peak && trace[i].y < kNearOrigin * peak &&
                          trace[i - 1].x - trace[i].x > kLeastLeap * way && trace[i].x - origin < kNearOrigin * way;
    reached = {std::max(reached.x, trace[i].x), std::max(reached.y, trace[i].y)};
    origin = std::min(origin, trace[i].x);
    if (!restarts) continue;
    const auto next = trace.begin() + static_cast<std::ptrdiff_t>(i);
    // One row of zeros is a dropout, after which the record goes on where it was.
    if (next + 1 == trace.end() || (next + 1)->x - next->x > kLeastLeap * way) continue;
    if (std::ranges::max_element(next, trace.end(), {}, &Point::y)->y < kLeastShare * peak) break;
    if (has_failed(Trace(trace.begin(), next))) return i;
  }
  return std::nullopt;
}

std::optional<Point> point_out_of_order(const Trace& trace) {
  const double peak = peak_of(trace).y;
  const auto [least, greatest] = std::ranges::minmax(trace, {}, &Point::x);
  return first_behind_and_above(trace, {2 * kNearOrigin * (greatest.x - least.x), kNearOrigin * peak},
                                2 * kPreload * peak);
}

}  // namespace ldpm
