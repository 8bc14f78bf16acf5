#include "server/service/studies/curve_alignment.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

namespace ldpm {
namespace {

constexpr std::size_t kTime = kMainColumns.size();
constexpr double kRipple = 0.005;    // A smaller share of a stage's range is no reversal.
constexpr double kSameEnd = 0.002;   // Legs that end within this share of their length had one target.
constexpr double kHeldStill = 1e-6;  // A column that moves less, as a share of its size, drives nothing.

using Rows = std::span<const CurveSample>;

double reading(const CurveSample& row, std::size_t column) { return column == kTime ? row.time : row.values[column]; }

// A stretch in which the driving column moves one way, with the rows of each run.
struct Leg {
  std::size_t driver;
  std::vector<Rows> runs;

  double end(Rows rows) const { return reading(rows.back(), driver); }
  double travel(Rows rows) const { return std::abs(end(rows) - reading(rows.front(), driver)); }
  double shortest_travel() const {
    return travel(std::ranges::min(runs, {}, [&](Rows rows) { return travel(rows); }));
  }
  // How far apart the runs end, as a share of the leg.
  double mismatch() const {
    const auto [low, high] = std::ranges::minmax(runs, {}, [&](Rows rows) { return end(rows); });
    return (end(high) - end(low)) / std::max(shortest_travel(), std::numeric_limits<float>::min() * 1.0);
  }
};

// Each stage begins with the last row of the one before.
std::vector<Rows> split_stages(Rows rows) {
  std::vector<Rows> stages;
  for (std::size_t first = 0, last = 1; last < rows.size(); ++last) {
    if (last + 1 < rows.size() && rows[last + 1].stage == rows[last].stage) continue;
    stages.push_back(rows.subspan(first, last - first + 1));
    first = last;
  }
  return stages;
}

// Empty if the column stands still.
std::vector<Rows> split_at_reversals(Rows rows, std::size_t column) {
  const auto at = [&](std::size_t row) { return reading(rows[row], column); };
  const auto [low, high] =
      std::ranges::minmax_element(rows, {}, [&](const CurveSample& row) { return reading(row, column); });
  const double range = reading(*high, column) - reading(*low, column);
  if (column != kTime && range <= kHeldStill * std::abs(reading(*high, column))) return {};
  std::vector<Rows> legs;
  std::size_t first = 0;
  std::size_t furthest = 0;
  double direction = 0;
  for (std::size_t row = 1; row < rows.size(); ++row) {
    const double move = at(row) - at(furthest);
    if (direction * move > 0) {
      furthest = row;
    } else if (std::abs(move) > kRipple * range) {
      if (direction != 0) legs.push_back(rows.subspan(first, furthest - first + 1));
      first = std::exchange(furthest, row);
      direction = std::copysign(1.0, move);
    }
  }
  legs.push_back(rows.subspan(first));
  return legs;
}

// A stage as it looks if one column is taken to drive it.
struct Path {
  std::vector<Leg> legs;  // that every run began
  std::size_t most_legs = 0;
  double mismatch = 0;
};

Path trace(const std::vector<Rows>& runs, std::size_t column) {
  Path path;
  for (std::size_t run = 0; run < runs.size(); ++run) {
    const std::vector<Rows> legs = split_at_reversals(runs[run], column);
    if (run == 0 || legs.size() < path.legs.size()) path.legs.resize(legs.size(), {column, {}});
    for (std::size_t leg = 0; leg < path.legs.size(); ++leg) path.legs[leg].runs.push_back(legs[leg]);
    path.most_legs = std::max(path.most_legs, legs.size());
  }
  for (const Leg& leg : path.legs) path.mismatch += leg.mismatch() / static_cast<double>(path.legs.size());
  return path;
}

// What was prescribed turns least often, and at the same values in every run.
Path find_path(const std::vector<Rows>& runs, bool dynamic) {
  std::optional<Path> best;
  for (std::size_t column = 0; column < kMainColumns.size() && !dynamic; ++column) {
    Path path = trace(runs, column);
    if (path.legs.empty()) continue;
    if (!best || path.most_legs < best->most_legs ||
        (path.most_legs == best->most_legs && path.mismatch + kSameEnd < best->mismatch)) {
      best = std::move(path);
    }
  }
  return best ? *best : trace(runs, kTime);
}

std::vector<Leg> shared_legs(std::span<const SampledCurve> runs, bool dynamic) {
  std::vector<std::vector<Rows>> stages;
  for (const SampledCurve& run : runs) stages.push_back(split_stages(run));
  const std::size_t count = std::ranges::min(stages, {}, &std::vector<Rows>::size).size();
  std::vector<Leg> legs;
  for (std::size_t stage = 0; stage < count; ++stage) {
    std::vector<Rows> rows;
    for (const std::vector<Rows>& run : stages) rows.push_back(run[stage]);
    const Path path = find_path(rows, dynamic);
    legs.insert(legs.end(), path.legs.begin(), path.legs.end());
  }
  return legs;
}

// Appends the states in which the run first reached each of `count` equal parts of `travel`.
void resample(Rows rows, std::size_t driver, double travel, std::size_t count, SampledCurve& curve) {
  const double start = reading(rows.front(), driver);
  const double direction = std::copysign(1.0, reading(rows.back(), driver) - start);
  const auto gone = [&](std::size_t row) { return direction * (reading(rows[row], driver) - start); };
  std::size_t row = 1;
  for (std::size_t part = 1; part <= count; ++part) {
    const double goal = travel * (static_cast<double>(part) / static_cast<double>(count));
    while (row + 1 < rows.size() && gone(row) < goal) ++row;
    const double step = gone(row) - gone(row - 1);
    const double share = step > 0 ? std::clamp((goal - gone(row - 1)) / step, 0.0, 1.0) : 1;
    CurveSample& sample = curve.emplace_back(rows[row]);
    for (std::size_t column = 0; column < sample.values.size(); ++column) {
      sample.values[column] = std::lerp(rows[row - 1].values[column], rows[row].values[column], share);
    }
  }
}

void thin_out(SampledCurve& curve, std::size_t most) {
  if (curve.size() <= most) return;
  for (std::size_t i = 1; i < most; ++i) curve[i] = curve[i * (curve.size() - 1) / (most - 1)];
  curve.resize(most);
}

}  // namespace

std::vector<SampledCurve> align_curves(std::span<const SampledCurve> runs, bool dynamic, std::size_t wanted,
                                       std::size_t most) {
  if (runs.empty() || std::ranges::any_of(runs, &SampledCurve::empty)) return {};
  const std::vector<Leg> legs = shared_legs(runs, dynamic);
  // A stage in which nothing moves, such as the confining of a triaxial test, needs only its end.
  const auto weight = [&](const Leg& leg) { return leg.driver == kTime && !dynamic ? 1 : leg.runs[0].size(); };
  std::size_t all_weights = 0;
  for (const Leg& leg : legs) all_weights += weight(leg);
  std::vector<SampledCurve> aligned;
  for (const SampledCurve& run : runs) aligned.push_back({run.front()});
  for (const Leg& leg : legs) {
    const std::size_t count = std::max<std::size_t>(1, (wanted - 1) * weight(leg) / all_weights);
    const bool has_one_target = leg.mismatch() <= kSameEnd;
    const double shortest = leg.shortest_travel();
    for (std::size_t run = 0; run < runs.size(); ++run) {
      resample(leg.runs[run], leg.driver, has_one_target ? leg.travel(leg.runs[run]) : shortest, count, aligned[run]);
    }
  }
  for (SampledCurve& curve : aligned) thin_out(curve, most);
  return aligned;
}

}  // namespace ldpm
