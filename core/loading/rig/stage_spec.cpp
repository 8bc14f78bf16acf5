#include "core/loading/rig/stage_spec.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/text.h"
#include "core/loading/gauges/gauge_spec.h"
#include "core/loading/rig/history.h"
#include "ldpm/v1/test.pb.h"

namespace ldpm {
namespace {

constexpr std::size_t kMostHistoryPoints = 100000;

unsigned cycles_of(const v1::Action& action) { return action.has_cycles() ? action.cycles() : 1; }

double end_time(const v1::Action& action) {
  return action.times().empty() ? 0 : *action.times().rbegin() * cycles_of(action);
}

Action build_action(const v1::Action& given, const Keys& keys, const Rig& rig, double duration) {
  const LoadPoint point = rig.point(keys, "on", given.on(), given.dof() - 1);
  if (point.kind == LoadPoint::Kind::kSupport) keys.refuse("on", "names a support, which cannot move; use a platen");
  if (point.kind == LoadPoint::Kind::kForce) keys.need({"load"}, "a force takes a load; to move nodes, use a platen");
  if (point.kind == LoadPoint::Kind::kPressure) keys.need({"pressure"}, "a pressure takes a pressure in MPa");
  if (point.kind == LoadPoint::Kind::kStrain) keys.need({"strain"}, "an imposed strain takes a strain");
  if (point.kind != LoadPoint::Kind::kStrain && given.has_strain())
    keys.refuse("strain", "applies only to the specimen, a region or one of test.strains; name one as on");
  if (point.kind == LoadPoint::Kind::kPlaten && given.has_pressure()) {
    keys.refuse("pressure", "does not apply to a platen; give a displacement or a load");
  }
  if (!given.control().empty()) keys.need({"displacement"}, "give how far the controlling gauge is to go");
  const double target = (given.control().empty() ? point.sign : 1) *
                        (given.displacement() + given.load() + given.pressure() + given.strain());
  return {
      point.actuator, given.has_displacement() || given.has_strain() ? Control::kDisplacement : Control::kLoad,
      history_of(target, std::span(given.history().data(), given.history_size()),
                 std::span(given.times().data(), given.times_size()), cycles_of(given), duration > 0 ? duration : 1)};
}

}  // namespace

void check_history(const v1::Action& action, const Keys& keys) {
  if (keys.has("times") || keys.has("cycles")) keys.need({"history"}, "give the multiples of the target to pass");
  if (action.history_size() * std::size_t{cycles_of(action)} > kMostHistoryPoints) {
    keys.refuse("cycles", fmt::format("gives more than {} points of history; lower it", kMostHistoryPoints));
  }
  const auto& times = action.times();
  if (times.empty()) return;
  if (times.size() != action.history_size()) {
    keys.refuse("times", fmt::format("has {} entries, but history has {}", times.size(), action.history_size()));
  }
  if (std::ranges::adjacent_find(times, std::greater_equal()) != times.end()) {
    keys.refuse("times", "must rise from each entry to the next");
  }
}

void check_stop(const v1::Stop& stop, const std::string& key) {
  const Keys keys(stop, key);
  if (stop.has_above() || stop.has_below()) keys.need({"gauge"}, "name the gauge that is to reach the value");
  if (keys.has("gauge") && !stop.has_below())
    keys.need({"above"}, "give the value at which to stop, as above or below");
}

void check_stage(const v1::Stage& stage, const std::string& key, bool dynamic) {
  const Keys keys(stage, key);
  if (!dynamic) keys.need({"actions"}, "a quasi-static stage must change something");
  for (int i = 0; i < stage.actions_size(); ++i) {
    const v1::Action& action = stage.actions(i);
    const Keys action_keys(action, entry_key(key + ".actions", i));
    action_keys.not_both("displacement", "load");
    action_keys.not_both("displacement", "pressure");
    action_keys.not_both("load", "pressure");
    for (const char* other : {"displacement", "load", "pressure"}) action_keys.not_both(other, "strain");
    if (!action.has_load() && !action.has_pressure() && !action.has_strain())
      action_keys.need({"displacement"}, "give it, a load, a pressure or a strain");
    check_history(action, action_keys);
    if (stage.has_duration() && end_time(action) > stage.duration() * (1 + 1e-12)) {
      action_keys.refuse(
          "times", fmt::format("runs to {:g} s, past the duration of {:g} s", end_time(action), stage.duration()));
    }
  }
  if (dynamic && duration_of(stage) == 0) keys.refuse("duration", "is missing; a dynamic stage needs its length in s");
  check_stop(stage.until(), key + ".until");
}

double duration_of(const v1::Stage& stage) {
  double duration = stage.duration();
  for (const v1::Action& action : stage.actions()) duration = std::max(duration, end_time(action));
  return duration;
}

std::optional<std::size_t> first_stage_on(const v1::Test& test, const std::string& name) {
  const auto is_on_it = [&](const v1::Action& action) { return lower_case(action.on()) == lower_case(name); };
  for (int stage = 0; stage < test.stages_size(); ++stage) {
    if (std::ranges::any_of(test.stages(stage).actions(), is_on_it)) return stage;
  }
  return std::nullopt;
}

StopCondition build_stop(const v1::Test& test, const v1::Stop& given, const Keys& keys) {
  StopCondition stop;
  if (given.has_load_fallen_to()) stop.load_fallen_to = given.load_fallen_to();
  if (given.has_above()) stop.above = given.above();
  if (given.has_below()) stop.below = given.below();
  if (given.gauge().empty()) return stop;
  const std::optional<std::size_t> gauge = gauge_index(test, given.gauge());
  if (!gauge)
    keys.refuse("gauge", "must be displacement, load, strain, stress or the name of one of the test's gauges");
  stop.gauge = *gauge;
  return stop;
}

std::vector<Stage> build_stages(const v1::Test& test, const Rig& rig) {
  std::vector<Stage> stages;
  for (int s = 0; s < test.stages_size(); ++s) {
    const v1::Stage& given = test.stages(s);
    const std::string key = entry_key("test.stages", s);
    Stage& stage = stages.emplace_back(Stage{
        .duration = duration_of(given), .until = build_stop(test, given.until(), Keys(given.until(), key + ".until"))});
    for (int a = 0; a < given.actions_size(); ++a) {
      const Keys keys(given.actions(a), entry_key(key + ".actions", a));
      Action action = build_action(given.actions(a), keys, rig, stage.duration);
      if (std::ranges::count(stage.actions, action.actuator, &Action::actuator) > 0) {
        keys.refuse("on", "is acted on twice in this stage; put the second action in a stage of its own");
      }
      stage.actions.push_back(std::move(action));
    }
  }
  return stages;
}

}  // namespace ldpm
