#include "server/calibration/curves/trace.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>

namespace ldpm {

std::size_t peak_index(const Trace& trace) { return std::ranges::max_element(trace, {}, &Point::y) - trace.begin(); }

double farthest_x(const Trace& trace) { return std::ranges::max(trace, {}, &Point::x).x; }

double x_at_level(const Trace& trace, double level) {
  const auto above = std::ranges::find_if(trace, [&](const Point& point) { return point.y >= level; });
  if (above == trace.end()) return peak_of(trace).x;
  if (above == trace.begin()) return above->x;
  const Point& below = *(above - 1);
  return std::lerp(below.x, above->x, (level - below.y) / (above->y - below.y));
}

Trace cut_at(const Trace& trace, double limit) {
  const auto past = std::find_if(trace.begin() + 1, trace.end(), [&](const Point& point) { return point.x > limit; });
  Trace part(trace.begin(), past);
  if (const Point last = part.back(); past != trace.end() && last.x < limit)
    part.push_back({limit, std::lerp(last.y, past->y, (limit - last.x) / (past->x - last.x))});
  return part;
}

// Douglas and Peucker's rule, with the worst piece split first. x counts by its logarithm past the peak, so that a long
// tail does not take the points that the rise needs.
Trace thinned(const Trace& trace, std::size_t count) {
  if (trace.size() <= count) return trace;
  const double start = std::ranges::min(trace, {}, &Point::x).x;
  const Point peak = peak_of(trace);
  Trace plane;
  for (const auto& [x, y] : trace)
    plane.push_back({std::log1p((x - start) / (peak.x - start + 1e-12)), y / (std::abs(peak.y) + 1e-12)});

  std::set<std::size_t> kept = {0, peak_index(trace), trace.size() - 1};
  std::set<std::tuple<double, std::size_t>> splits;
  const auto offer = [&](std::size_t first, std::size_t last) {
    const Point along{plane[last].x - plane[first].x, plane[last].y - plane[first].y};
    std::tuple<double, std::size_t> worst{-1, first + 1};  // so that a split is made even if no distance is a number
    for (std::size_t i = first + 1; i < last; ++i) {
      const Point arm{plane[i].x - plane[first].x, plane[i].y - plane[first].y};
      const double share =
          std::clamp((arm.x * along.x + arm.y * along.y) / (along.x * along.x + along.y * along.y + 1e-30), 0.0, 1.0);
      worst = std::max(worst, {std::hypot(arm.x - share * along.x, arm.y - share * along.y), i});
    }
    if (last > first + 1) splits.insert(worst);
  };
  offer(0, peak_index(trace));
  offer(peak_index(trace), trace.size() - 1);
  while (kept.size() < count) {
    const auto split = kept.insert(std::get<1>(splits.extract(std::prev(splits.end())).value())).first;
    offer(*std::prev(split), *split);
    offer(*split, *std::next(split));
  }
  Trace few;
  for (const std::size_t index : kept) few.push_back(trace[index]);
  return few;
}

Line rise_between(const Trace& trace, double low, double high) {
  constexpr int kLevels = 16;
  const double middle = (low + high) / 2;
  double mean_x = 0;
  double moment = 0;
  double spread = 0;
  for (int i = 0; i < kLevels; ++i) {
    const double level = std::lerp(low, high, i / (kLevels - 1.0));
    const double x = x_at_level(trace, level);
    mean_x += x / kLevels;
    moment += x * (level - middle);
    spread += (level - middle) * (level - middle);
  }
  return {mean_x - moment / spread * middle, moment / spread};
}

}  // namespace ldpm
