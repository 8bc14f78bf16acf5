#include "core/standard_tests/triaxial_yield.h"

#include <algorithm>
#include <cmath>

namespace ldpm {
namespace {

// The inelastic axial strains that mark the yield point, and the end of the span over which the flow is measured.
constexpr double kYieldOffset = 0.0005;
constexpr double kFlowOffset = 0.003;

// With compression positive.
struct State {
  double p;
  double q;
  double axial;
  double volumetric;
};

// Where `measure` first reaches `value`.
template <class Measure>
std::optional<State> first_at(std::span<const State> path, double value, const Measure& measure) {
  for (std::size_t i = 1; i < path.size(); ++i) {
    const State& a = path[i - 1];
    const State& b = path[i];
    if (measure(a) >= value || measure(b) < value) continue;
    const double t = (value - measure(a)) / (measure(b) - measure(a));
    return State{std::lerp(a.p, b.p, t), std::lerp(a.q, b.q, t), std::lerp(a.axial, b.axial, t),
                 std::lerp(a.volumetric, b.volumetric, t)};
  }
  return std::nullopt;
}

// The linear part of the curve: its steepest tenth below half of the peak, which passes over a soft toe.
struct Line {
  State start;
  double axial_compliance;
  double volumetric_compliance;

  double inelastic_axial(const State& state) const {
    return state.axial - start.axial - axial_compliance * (state.q - start.q);
  }
};

std::optional<Line> linear_part(std::span<const State> path) {
  const double peak = std::ranges::max(path, {}, &State::q).q;
  const auto at = [&](int tenth) {
    return first_at(path, (tenth + 0.5) * peak / 10, [](const State& state) { return state.q; });
  };
  std::optional<Line> steepest;
  for (int tenth = 0; tenth < 4; ++tenth) {
    const std::optional<State> low = at(tenth);
    const std::optional<State> high = at(tenth + 1);
    if (!low || !high) continue;
    const Line line{*low, (high->axial - low->axial) / (peak / 10), (high->volumetric - low->volumetric) / (peak / 10)};
    if (!steepest || line.axial_compliance < steepest->axial_compliance) steepest = line;
  }
  return steepest;
}

}  // namespace

TriaxialYield triaxial_yield(const Curve& curve) {
  const std::array columns = {curve.find("p_MPa"), curve.find("q_MPa"), curve.find("eps_a"), curve.find("eps_v")};
  if (!std::ranges::min(columns)) return {};
  std::vector<State> path;
  for (const Row& row : curve.rows) {
    const auto read = [&](int k) { return row.gauges[*columns[k]]; };
    if (curve.loading.stages[row.stage].role == Stage::Role::kMain)
      path.push_back({read(0), read(1), read(2), read(3)});
  }
  const std::optional<Line> line = path.empty() ? std::nullopt : linear_part(path);
  if (!line) return {};
  const auto inelastic = [&](const State& state) { return line->inelastic_axial(state); };
  const std::optional<State> yield = first_at(path, kYieldOffset, inelastic);
  if (!yield) return {};
  TriaxialYield figures{yield->p, yield->q, yield->q / yield->p};
  if (const std::optional<State> later = first_at(path, kFlowOffset, inelastic)) {
    const double volumetric =
        later->volumetric - yield->volumetric - line->volumetric_compliance * (later->q - yield->q);
    figures.dilatancy_ratio = volumetric / (kFlowOffset - kYieldOffset - volumetric / 3);
  }
  return figures;
}

}  // namespace ldpm
