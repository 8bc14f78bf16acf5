#include "core/standard_tests/failure.h"

#include <algorithm>
#include <cmath>

#include "core/standard_tests/curve_figures.h"

namespace ldpm {
namespace {

// Of the peak. Single cracks and inertia make a rising curve ripple by less.
constexpr double kFallenLoad = 0.97;
// Of the travel at the peak. A load that falls with no more travel is being taken off.
constexpr double kFurtherTravel = 1.001;
// A load has paused if it gains less than the first while the travel grows by the second. An elastic one would have
// gained as much as the travel.
constexpr double kLeastGain = 1.02;
constexpr double kPausedTravel = 1.12;
// Of the greatest load. Below it, a dip or a pause is the specimen settling under its strips.
constexpr double kLeastFailureLoad = 0.3;
// A curve has levelled off if, at this share of the travel, it had all but the last percent of its greatest load.
constexpr double kPlateauStart = 2.0 / 3;
constexpr double kPlateauLoad = 0.99;

// Whether the load is then what an action has set it to.
bool is_load_prescribed(const Loading& loading, std::size_t stage) {
  const Gauge& load = loading.gauges[kLoad];
  if (load.channel != kActuatorLoadChannel) return false;
  return std::ranges::all_of(load.pattern, [&](const Term& term) {
    for (std::size_t earlier = stage + 1; earlier-- > 0;) {
      const std::vector<Action>& actions = loading.stages[earlier].actions;
      const auto action = std::ranges::find(actions, term.index, &Action::actuator);
      if (action != actions.end()) return action->control == Control::kLoad;
    }
    return true;
  });
}

// The load must fall by more than it ripples, and not because it was lowered or the platen has gone back.
bool has_fallen(const Loading& loading, const Row& peak, const Row& row) {
  std::size_t lead = kDisplacement;
  for (const Action& action : loading.stages[row.stage].actions) lead = action.gauge.value_or(lead);
  return row.gauges[kLoad] < kFallenLoad * peak.gauges[kLoad] &&
         std::copysign(1.0, peak.gauges[lead]) * row.gauges[lead] > kFurtherTravel * std::abs(peak.gauges[lead]) &&
         !is_load_prescribed(loading, row.stage);
}

const char* remedy_for_no_peak(const TestSpec& test) {
  if (test.own.has_own_stages) return "load it further in test.stages";
  if (test.jack_sets(ActionSpec::Quantity::kLoad)) return "raise test.load, or give test.displacement in its place";
  return test.pressure > 0 ? "raise test.displacement. Under a high pressure there may be no peak at all"
                           : "raise test.displacement";
}

// The load falls steeply as a large beam first cracks, and its bars take over only with more travel.
Notices first_crack_doubts(const TestRecord& record) {
  constexpr double kUncrackedLoad = 0.2;       // of the peak
  constexpr double kUncrackedStiffness = 0.6;  // of the first. A member that fails has lost more.
  const Curve& curve = record.curve;
  const Row& last = curve.rows.back();
  const std::optional<double> stop = curve.loading.stages[last.stage].until.load_fallen_to;
  if (!record.test.kind->bends() || !record.material.has_bars || record.material.has_yielded || !stop ||
      last.gauges[kLoad] > *stop * curve.peak()[kLoad])
    return {};
  const double stress = curve.peak()[kStress];
  if (stress < kUncrackedStiffness * curve.peak()[kStrain] * secant_modulus(curve.rows, kUncrackedLoad * stress))
    return {};
  return {{"stopped-at-crack", "test.until",
           "the run stopped as the concrete first cracked, and the bars may carry far more; lower "
           "until.load_fallen_to, or remove it"}};
}

}  // namespace

std::optional<Failure> first_failure(const Curve& curve, bool halves_carry_on) {
  const std::span<const Row> rows = curve.rows.subspan(halves_carry_on ? 0 : curve.peak_row);
  const Row* peak = &rows.front();
  const Row* last_gain = peak;
  // The load also pauses where a pad starts to crush.
  const bool pause_tells = halves_carry_on && std::ranges::none_of(curve.loading.bearings, [](const Bearing& bearing) {
                             return bearing.pad.has_value();
                           });
  for (const Row& row : rows) {
    if (row.gauges[kLoad] > peak->gauges[kLoad]) peak = &row;
    if (row.gauges[kLoad] > kLeastGain * last_gain->gauges[kLoad]) last_gain = &row;
    const bool has_paused = pause_tells && row.gauges[kDisplacement] > kPausedTravel * last_gain->gauges[kDisplacement];
    const bool has_cracked = peak->gauges[kLoad] > kLeastFailureLoad * curve.peak()[kLoad];
    if (row.collapsed || (has_cracked && (has_paused || has_fallen(curve.loading, *peak, row))))
      return Failure{*peak, row};
  }
  return std::nullopt;
}

bool has_levelled_off(const Curve& curve) {
  const double start = kPlateauStart * curve.rows.back().gauges[kDisplacement];
  const auto row = std::ranges::find_if(curve.rows, [&](const Row& r) { return r.gauges[kDisplacement] >= start; });
  return row != curve.rows.end() && row->gauges[kLoad] > kPlateauLoad * curve.peak()[kLoad] &&
         row->energies.dissipated() > row->energies.stored.total();
}

bool ends_on_plateau(const Curve& curve) {
  constexpr double kLastTravel = 0.8;    // of the greatest
  constexpr double kYieldedLoad = 0.96;  // of the peak
  const auto travel = [](const Row& row) { return row.gauges[kDisplacement]; };
  const double start = kLastTravel * travel(std::ranges::max(curve.rows, {}, travel));
  const auto row = std::ranges::find_if(curve.rows, [&](const Row& r) { return travel(r) >= start; });
  return start > 0 && row->gauges[kLoad] > kYieldedLoad * curve.peak()[kLoad] &&
         !is_load_prescribed(curve.loading, row->stage);
}

bool has_reached_peak(const TestRecord& record) {
  const TestSpec& test = record.test;
  if (record.material.is_elastic || record.curve.peak()[kLoad] <= 0) return false;
  return first_failure(record.curve, test.kind->halves_carry_on) ||
         (test.kind->has_failed != nullptr && test.kind->has_failed(record)) ||
         (record.material.has_yielded && ends_on_plateau(record.curve)) ||
         (test.kind->has_jack && test.pressure > 0 && has_levelled_off(record.curve));
}

Notices peak_doubts(const TestRecord& record) {
  if (has_reached_peak(record)) return first_crack_doubts(record);
  const TestSpec& test = record.test;
  const char* key = test.own.has_own_stages                       ? "test.stages"
                    : test.jack_sets(ActionSpec::Quantity::kLoad) ? "test.load"
                                                                  : "test.displacement";
  return {
      {"no-peak", key,
       std::string("no peak was passed, so the run has not found the strength, but only the greatest stress so far; ") +
           remedy_for_no_peak(test)}};
}

}  // namespace ldpm
