#include "core/job/idle_keys.h"

#include <fmt/format.h>

#include "core/loading/rig/stage_spec.h"
#include "ldpm/v1/job.pb.h"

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

template <class Loads>
void add_unused_loads(const v1::Test& test, const Loads& loads, const char* key, std::vector<std::string>& warnings) {
  for (int i = 0; i < loads.size(); ++i) {
    if (first_stage_on(test, loads[i].name())) continue;
    warnings.push_back(fmt::format("{} has no effect, since no action names \"{}\"; give it one in test.stages",
                                   entry_key(key, i), loads[i].name()));
  }
}

}  // namespace

std::vector<std::string> idle_keys(const v1::JobSpec& resolved) {
  constexpr std::size_t kMostListed = 3;
  if (resolved.output().mesh_only()) return {};
  const v1::Test& test = resolved.test();
  std::vector<std::string> warnings;
  std::vector<std::string> keys = keys_of_time(test);
  if (!keys.empty() && resolved.solver().mode() != v1::Solver::MODE_DYNAMIC) {
    if (keys.size() > kMostListed) {
      keys.resize(kMostListed);
      keys.emplace_back("the like");
    }
    warnings.push_back(fmt::format(
        "{} {} no effect: a quasi-static run has no true time, so nothing creeps and the rate of loading does not "
        "matter; remove {}",
        fmt::join(keys, " and "), keys.size() == 1 ? "has" : "have", keys.size() == 1 ? "it" : "them"));
  }
  add_unused_loads(test, test.forces(), "test.forces", warnings);
  add_unused_loads(test, test.pressures(), "test.pressures", warnings);
  return warnings;
}

}  // namespace ldpm
