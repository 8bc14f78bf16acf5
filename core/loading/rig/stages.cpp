#include "core/loading/rig/stages.h"

#include <algorithm>

#include "common/text.h"
#include "core/loading/gauges/gauges.h"
#include "core/loading/rig/history.h"

namespace ldpm {
namespace {

Action build_action(const ActionSpec& given, const Rig& rig, double duration) {
  using enum ActionSpec::Quantity;
  using Kind = LoadPoint::Kind;
  const Key& key = given.key;
  const LoadPoint point = rig.point(key, "on", given.on, given.component);
  if (point.kind == Kind::kSupport) key.refuse("on", "names a support, which cannot move; use a platen");
  if (point.kind == Kind::kStriker) key.refuse("on", "names a striker, which moves by its own speed; use a platen");
  if (point.kind == Kind::kForce)
    key.need(given.sets(kLoad), "load", "a force takes a load; to move nodes, use a platen");
  if (point.kind == Kind::kPressure) key.need(given.sets(kPressure), "pressure", "a pressure takes a pressure in MPa");
  if (point.kind == Kind::kStrain) key.need(given.sets(kStrain), "strain", "an imposed strain takes a strain");
  if (point.kind != Kind::kStrain && given.sets(kStrain))
    key.refuse("strain", "applies only to the specimen, a region or one of test.strains; name one as on");
  if (point.kind == Kind::kPlaten && given.sets(kPressure))
    key.refuse("pressure", "does not apply to a platen; give a displacement or a load");
  if (!given.control.empty())
    key.need(given.sets(kDisplacement), "displacement", "give how far the controlling gauge is to go");
  const double target = (given.control.empty() ? point.sign : 1) * given.target;
  return {point.actuator, given.sets(kDisplacement) || given.sets(kStrain) ? Control::kDisplacement : Control::kLoad,
          history_of(target, given.history, given.times, given.cycles, duration > 0 ? duration : 1)};
}

StopCondition build_stop(const RigSpec& spec, const StopSpec& given) {
  StopCondition stop = given.condition;
  if (given.gauge.empty()) return stop;
  const std::optional<std::size_t> gauge = gauge_index(spec, given.gauge);
  if (!gauge)
    given.key.refuse("gauge", "must be displacement, load, strain, stress or the name of one of the test's gauges");
  stop.gauge = *gauge;
  return stop;
}

}  // namespace

std::optional<std::size_t> first_stage_on(const RigSpec& spec, const std::string& name) {
  const auto is_on_it = [&](const ActionSpec& action) { return lower_case(action.on) == lower_case(name); };
  for (std::size_t stage = 0; stage < spec.stages.size(); ++stage) {
    if (std::ranges::any_of(spec.stages[stage].actions, is_on_it)) return stage;
  }
  return std::nullopt;
}

std::vector<Stage> build_stages(const RigSpec& spec, const Rig& rig) {
  std::vector<Stage> stages;
  const double duration = spec.stages.empty() ? 0 : spec.stages.front().duration;
  if (const std::optional<std::size_t> release = rig.prestress_actuator()) {
    stages.push_back({.actions = {{*release, Control::kDisplacement, {{1, 1}}}},
                      .duration = duration,
                      .role = Stage::Role::kPrestress});
  }
  if (rig.gravity()) {
    stages.push_back({.actions = {{rig.gravity()->actuator, Control::kLoad, {{1, rig.weight()}}}},
                      .duration = duration,
                      .role = spec.stages.empty() ? Stage::Role::kMain : Stage::Role::kGravity});
  }
  for (const StageSpec& given : spec.stages) {
    Stage& stage = stages.emplace_back(
        Stage{.duration = given.duration, .until = build_stop(spec, given.until), .role = given.role});
    for (const ActionSpec& wanted : given.actions) {
      Action action = build_action(wanted, rig, stage.duration);
      if (std::ranges::count(stage.actions, action.actuator, &Action::actuator) > 0)
        wanted.key.refuse("on", "is acted on twice in this stage; put the second action in a stage of its own");
      stage.actions.push_back(std::move(action));
    }
  }
  return stages;
}

}  // namespace ldpm
