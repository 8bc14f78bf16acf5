#include <fmt/format.h>

#include "core/compile/tables.h"
#include "core/loading/rig/stages.h"

namespace ldpm {
namespace {

std::vector<std::string> keys_of_time(const v1::Test& test) {
  std::vector<std::string> keys;
  if (test.has_duration()) keys.emplace_back("test.duration");
  if (!test.times().empty()) keys.emplace_back("test.times");
  for (int i = 0; i < test.stages_size(); ++i) {
    const v1::Stage& stage = test.stages(i);
    if (stage.has_duration()) keys.push_back(entry_key("test.stages", i) + ".duration");
    // With several actions, the times still say which comes first.
    if (stage.actions_size() == 1 && !stage.actions(0).times().empty())
      keys.push_back(entry_key("test.stages", i) + ".actions[0].times");
  }
  return keys;
}

}  // namespace

Notices idle_keys(const v1::JobSpec& resolved, const RigSpec& rig) {
  constexpr std::size_t kMostListed = 3;
  Notices notices;
  std::vector<std::string> keys = keys_of_time(resolved.test());
  if (!keys.empty() && !resolved.has_ageing() && resolved.solver().mode() != v1::Solver::MODE_DYNAMIC) {
    if (keys.size() > kMostListed) {
      keys.resize(kMostListed);
      keys.emplace_back("the like");
    }
    notices.push_back(
        {"no-effect", keys[0],
         fmt::format(
             "{} {} no effect: a quasi-static run has no true time, so nothing creeps and the rate of loading does not "
             "matter; remove {}, or add [ageing]",
             fmt::join(keys, " and "), keys.size() == 1 ? "has" : "have", keys.size() == 1 ? "it" : "them")});
  }
  for (const std::vector<LoadSpec>* loads : {&rig.forces, &rig.pressures}) {
    for (const LoadSpec& load : *loads) {
      if (first_stage_on(rig, load.name)) continue;
      notices.push_back({"no-effect", load.key.path,
                         fmt::format("{} has no effect, since no action names \"{}\"; give it one in test.stages",
                                     load.key.path, load.name)});
    }
  }
  return notices;
}

}  // namespace ldpm
