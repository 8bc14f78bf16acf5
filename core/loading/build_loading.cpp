#include "core/loading/build_loading.h"

#include "common/invariant.h"
#include "core/loading/gauges/gauges.h"
#include "core/loading/rig/idle_platens.h"
#include "core/loading/rig/mechanism.h"
#include "core/loading/rig/stages.h"

namespace ldpm {

static void bind_controls(const RigSpec& spec, Loading& loading) {
  const Key key{spec.has_own_stages ? "test.stages" : "test.control"};
  for (std::size_t s = 0; s < spec.stages.size(); ++s) {
    std::vector<Action>& actions = loading.stages[loading.first_given_stage() + s].actions;
    std::size_t controlled = 0;
    for (std::size_t a = 0; a < actions.size(); ++a) {
      const std::string& name = spec.stages[s].actions[a].control;
      if (name.empty()) continue;
      actions[a].gauge = gauge_index(spec, name);
      if (!actions[a].gauge || loading.gauges[*actions[a].gauge].channel != kDisplacementChannel) {
        key.refuse(
            "must name for control a gauge of the test that reads a motion; a beam has cmod only if its soffit is "
            "notched");
      }
      if (++controlled > 1) key.refuse("has two actions under the control of a gauge in one stage; keep one");
    }
  }
}

// What the solvers rely on.
static void assert_is_sound(const Loading& loading) {
  LDPM_ASSERT(!loading.stages.empty() && loading.gauges.size() >= kMainGauges);
  for (const Stage& stage : loading.stages) {
    for (const Action& action : stage.actions) {
      LDPM_ASSERT(action.control == Control::kLoad || loading.actuators[action.actuator].pattern.size() == 1);
      LDPM_ASSERT(action.history.back().fraction == 1);
    }
  }
}

Loading build_loading(const RigSpec& spec, const Specimen& specimen, ElasticBodies& bodies) {
  Loading loading;
  const Rig rig(spec, specimen, bodies, loading);
  loading.stages = build_stages(spec, rig);
  loading.gauges = build_gauges(spec, rig, loading.first_given_stage());
  loading.lead = lead_of(spec, rig).point.actuator;
  bind_controls(spec, loading);
  release_idle_platens(spec, specimen, bodies, loading);
  assert_is_sound(loading);
  return loading;
}

void foresee_mechanism(const std::function<RigSpec()>& make_rig, const Specimen& specimen) {
  RigSpec spec;
  ElasticBodies bodies;
  Loading loading;
  try {
    spec = make_rig();
    loading.stages = build_stages(spec, Rig(spec, specimen, bodies, loading));
    release_idle_platens(spec, specimen, bodies, loading);
  } catch (const InputError&) {
    return;
  }
  refuse_mechanism(spec, specimen, bodies, loading);
}

}  // namespace ldpm
