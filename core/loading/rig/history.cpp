#include "core/loading/rig/history.h"

#include <algorithm>

namespace ldpm {

std::vector<HistoryPoint> history_of(double target, std::span<const double> multiples, std::span<const double> times,
                                     unsigned cycles, double duration) {
  constexpr double kInstant = 1e-12;
  if (multiples.empty()) return {{1, target}};
  const auto count = static_cast<double>(multiples.size());
  std::vector<HistoryPoint> points;
  for (unsigned cycle = 0; cycle < cycles; ++cycle) {
    for (std::size_t i = 0; i < multiples.size(); ++i) {
      const double fraction = times.empty() ? (cycle + static_cast<double>(i + 1) / count) / cycles
                                            : (cycle * times.back() + times[i]) / duration;
      // A value at time zero is reached at once.
      points.push_back(
          {std::max(fraction, kInstant + (points.empty() ? 0 : points.back().fraction)), target * multiples[i]});
    }
  }
  if (points.back().fraction < 1 - kInstant) points.push_back(points.back());
  points.back().fraction = 1;
  return points;
}

}  // namespace ldpm
