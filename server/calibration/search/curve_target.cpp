#include "server/calibration/search/curve_target.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

namespace ldpm {
namespace {

double signed_distance(std::span<const Point> line, const Point& point) {
  double least = std::numeric_limits<double>::infinity();
  double side = 0;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Point along{line[i].x - line[i - 1].x, line[i].y - line[i - 1].y};
    const Point arm{point.x - line[i - 1].x, point.y - line[i - 1].y};
    const double length = along.x * along.x + along.y * along.y;
    const double share = length > 0 ? std::clamp((arm.x * along.x + arm.y * along.y) / length, 0.0, 1.0) : 0;
    const Point gap{share * along.x - arm.x, share * along.y - arm.y};
    if (const double square = gap.x * gap.x + gap.y * gap.y; square < least) {
      least = square;
      const bool is_past_end = (i == 1 && share == 0) || (i + 1 == line.size() && share == 1);
      side = is_past_end ? gap.y : along.x * gap.y - along.y * gap.x;
    }
  }
  return std::copysign(std::sqrt(least), side);
}

}  // namespace

CurveTarget::CurveTarget(Trace measured, double first_x, double first_y)
    : measured_(std::move(measured)), peak_(peak_of(measured_)) {
  Trace plane;
  std::vector<double> lengths;
  for (const Point& point : measured_) {
    const Point next = in_plane(point);
    lengths.push_back(plane.empty() ? 0
                                    : lengths.back() + std::hypot(next.x - plane.back().x, next.y - plane.back().y));
    plane.push_back(next);
  }
  const Trace skipped = cut_at(measured_, std::max(first_x, x_at_level(measured_, first_y)));
  const std::size_t whole = std::max<std::size_t>(skipped.size(), 2) - 2;
  const Point first = in_plane(skipped.back());
  const double start = lengths[whole] + std::hypot(first.x - plane[whole].x, first.y - plane[whole].y);
  for (int i = 0; i < kSamples; ++i) {
    const double length = std::lerp(start, lengths.back(), (i + 0.5) / kSamples);
    const std::size_t after = std::lower_bound(lengths.begin() + 1, lengths.end() - 1, length) - lengths.begin();
    const double share = (length - lengths[after - 1]) / (lengths[after] - lengths[after - 1] + 1e-30);
    samples_.push_back(
        {std::lerp(plane[after - 1].x, plane[after].x, share), std::lerp(plane[after - 1].y, plane[after].y, share)});
    if (after <= peak_index(measured_)) ++rising_;
  }
}

Point CurveTarget::in_plane(const Point& point) const {
  constexpr double kLinearPart = 0.3;  // of x at the peak. Beyond it x counts by ratios, so a long tail does not rule.
  return {std::log(std::max(point.x, 0.0) / peak_.x + kLinearPart), point.y / peak_.y};
}

std::vector<double> CurveTarget::distances(const Trace& other) const {
  constexpr double kFar = 100;
  constexpr double kNearPeak = 0.85;  // of its load
  Trace plane;
  for (const Point& point : other) plane.push_back(in_plane(point));
  const std::size_t peak = peak_index(plane);
  plane.push_back({plane.back().x + kFar, plane.back().y});  // A curve that ends early holds its load.
  // A fall must not pass for a rise, so each side of the peak is compared with its like and a little of the other.
  const auto is_low = [&](const Point& point) { return point.y < kNearPeak * plane[peak].y; };
  std::size_t first = peak;
  std::size_t last = peak + 1;
  while (first > 0 && !is_low(plane[first - 1])) --first;
  while (last + 1 < plane.size() && !is_low(plane[last])) ++last;
  const std::span<const Point> whole(plane);
  std::vector<double> distances;
  for (std::size_t i = 0; i < samples_.size(); ++i)
    distances.push_back(signed_distance(i < rising_ ? whole.first(last + 1) : whole.subspan(first), samples_[i]));
  return distances;
}

}  // namespace ldpm
