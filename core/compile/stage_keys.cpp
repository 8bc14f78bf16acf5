#include <fmt/core.h>
#include <algorithm>

#include "core/compile/tables.h"

namespace ldpm {
namespace {

void check_history(const ActionSpec& action, const Keys& keys) {
  constexpr std::size_t kMostHistoryPoints = 100000;
  if (keys.has("times") || keys.has("cycles")) keys.need({"history"}, "give the multiples of the target to pass");
  if (action.history.size() * action.cycles > kMostHistoryPoints)
    keys.refuse("cycles", fmt::format("gives more than {} points of history; lower it", kMostHistoryPoints));
  const std::vector<double>& times = action.times;
  if (!times.empty() && times.size() != action.history.size())
    keys.refuse("times", fmt::format("has {} entries, but history has {}", times.size(), action.history.size()));
  if (std::ranges::adjacent_find(times, std::greater_equal()) != times.end())
    keys.refuse("times", "must rise from each entry to the next");
}

// A standard test has the keys of one action.
template <class Table>
ActionSpec action_of(const Table& given, const std::string& key) {
  using enum ActionSpec::Quantity;
  ActionSpec action{.key = {key},
                    .quantity = given.has_load() ? kLoad : kDisplacement,
                    .target = given.displacement() + given.load(),
                    .history = {given.history().begin(), given.history().end()},
                    .times = {given.times().begin(), given.times().end()},
                    .cycles = std::max(1U, given.cycles()),
                    .control = given.control()};
  check_history(action, Keys(given, key));
  return action;
}

ActionSpec own_action(const v1::Action& given, const std::string& key, const std::filesystem::path& inputs) {
  const Keys keys(given, key);
  for (const char* other : {"displacement", "load", "pressure", "strain", "history"}) keys.not_both("file", other);
  keys.not_both("displacement", "load");
  keys.not_both("displacement", "pressure");
  keys.not_both("load", "pressure");
  for (const char* other : {"displacement", "load", "pressure"}) keys.not_both(other, "strain");
  if (!given.has_load() && !given.has_pressure() && !given.has_strain() && given.file().empty())
    keys.need({"displacement"}, "give it, a load, a pressure or a strain");
  ActionSpec action = action_of(given, key);
  action.on = given.on();
  action.component = component_of(given.dof());
  action.target += given.pressure() + given.strain();
  if (given.has_pressure()) action.quantity = ActionSpec::Quantity::kPressure;
  if (given.has_strain()) action.quantity = ActionSpec::Quantity::kStrain;
  if (!given.file().empty()) read_history(inputs, given.file(), action);
  return action;
}

StopSpec stop_of(const v1::Stop& stop, const std::string& key) {
  const Keys keys(stop, key);
  if (stop.has_above() || stop.has_below()) keys.need({"gauge"}, "name the gauge that is to reach the value");
  if (keys.has("gauge") && !stop.has_below())
    keys.need({"above"}, "give the value at which to stop, as above or below");
  return {{key},
          {.load_fallen_to = given_or_none(stop.has_load_fallen_to(), stop.load_fallen_to()),
           .above = given_or_none(stop.has_above(), stop.above()),
           .below = given_or_none(stop.has_below(), stop.below())},
          stop.gauge()};
}

StageSpec own_stage(const v1::Stage& given, const std::string& key, bool dynamic, bool ages,
                    const std::filesystem::path& inputs) {
  constexpr double kRounding = 1e-12;
  const Keys keys(given, key);
  if (!dynamic && !(ages && given.has_duration()))
    keys.need({"actions"}, ages ? "give them, or a duration"
                                : "a quasi-static stage must change something, unless the job has [ageing]");
  StageSpec stage{.duration = given.duration()};
  for (int i = 0; i < given.actions_size(); ++i) {
    const ActionSpec& action =
        stage.actions.emplace_back(own_action(given.actions(i), entry_key(key + ".actions", i), inputs));
    if (given.has_duration() && action.end_time() > given.duration() * (1 + kRounding)) {
      action.key.refuse(
          "times", fmt::format("runs to {:g} s, past the duration of {:g} s", action.end_time(), given.duration()));
    }
    stage.duration = std::max(stage.duration, action.end_time());
  }
  if (dynamic) Key{key}.need(stage.duration > 0, "duration", "a dynamic stage needs its length in s");
  for (const ActionSpec& action : stage.actions) {
    if (ages && stage.duration > 0 && !action.control.empty())
      action.key.refuse("control", "does not work in a stage that takes time; remove it or the duration");
  }
  stage.until = stop_of(given.until(), key + ".until");
  return stage;
}

}  // namespace

StageSpec main_stage(const v1::Test& test, const char* on) {
  ActionSpec action = action_of(test, "test");
  action.on = on;
  return {{action}, std::max(test.duration(), action.end_time()), stop_of(test.until(), "test.until")};
}

std::vector<StageSpec> compile_stages(const v1::JobSpec& resolved, const std::filesystem::path& inputs) {
  const v1::Test& test = resolved.test();
  const bool dynamic = resolved.solver().mode() == v1::Solver::MODE_DYNAMIC;
  std::vector<StageSpec> stages;
  for (const v1::Stage& given : test.stages())
    stages.push_back(own_stage(given, entry_key("test.stages", stages.size()), dynamic, resolved.has_ageing(), inputs));
  if (!stages.empty() && !test.gravity() && test.strikers().empty() && test.velocity().empty() && test.spin().empty() &&
      !resolved.has_ageing() &&
      std::ranges::all_of(stages, [](const StageSpec& stage) { return stage.actions.empty(); }))
    throw InputError::at_key("test.stages", "has no action, so nothing would happen; add one");
  return stages;
}

}  // namespace ldpm
