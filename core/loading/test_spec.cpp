#include "core/loading/test_spec.h"

#include <algorithm>
#include <set>

#include "common/input_error.h"
#include "common/text.h"
#include "core/loading/gauges/gauge_spec.h"
#include "core/loading/rig/idle_platens.h"
#include "core/loading/rig/mechanism.h"
#include "core/loading/rig/part_spec.h"
#include "core/loading/rig/stage_spec.h"
#include "core/loading/standard_tests/standard_tests.h"

namespace ldpm {
namespace {

using Test = v1::Test;

void check_grips(const Test& test, const Keys& keys) {
  if (test.grip_length() == 0) return;
  if (test.has_plate()) keys.refuse("plate", "does not apply to ends that are gripped; remove it");
  if (test.ends() == v1::ENDS_SLIDING || test.ends() == v1::ENDS_FRICTION)
    keys.refuse("grip_length", "does not apply to ends that slide; remove it");
}

void check_main_stage(const Test& test, const Keys& keys, bool dynamic) {
  if (test.kind() == Test::KIND_CUSTOM) keys.need({"stages"}, "a custom test needs at least one [[test.stages]]");
  if (test.kind() == Test::KIND_HYDROSTATIC || test.kind() == Test::KIND_TRIAXIAL)
    keys.need({"pressure"}, "give it in MPa");
  if (test.kind() == Test::KIND_TENSION_SHEAR) keys.need({"path"}, "give tension, shear, 4a, 4b, 4c, 6a, 6b or 6c");
  keys.not_both("displacement", "load");
  if (keys.has("control")) keys.need({"displacement"}, "give how far the controlling gauge is to go");
  if (test.kind() != Test::KIND_HYDROSTATIC && !test.has_load())
    keys.need({"displacement"}, "give the platen's travel in mm");
  check_history(main_action(test), keys);
  check_stop(test.until(), "test.until");
  if (dynamic && (test.times().empty() || has_preload(test))) {
    keys.need({"duration"}, "a dynamic test needs its length in s");
  }
}

// The standard's span, and a travel that takes the mouth past its last reading.
void complete_en_14651(Test& test) {
  constexpr double kLastOpening = 4;  // mm
  if (!test.has_span()) test.set_span(500);
  if (test.has_displacement() || test.has_load() || !test.stages().empty()) return;
  test.set_displacement(test.control().empty() ? 1.25 * kLastOpening : kLastOpening);
  if (test.has_until()) return;
  test.mutable_until()->set_gauge("cmod");
  test.mutable_until()->set_above(kLastOpening);
}

// The bars are released before the test begins, and its displacement counts from then.
void add_prestress_stage(const Test& test, Dof dof, Loading& loading) {
  const Action release{loading.actuators.size(), Control::kDisplacement, {{1, 1}}};
  loading.actuators.push_back({{{dof, 1}}, true});
  loading.stages.insert(
      loading.stages.begin(),
      Stage{.actions = {release}, .duration = loading.stages.front().duration, .role = Stage::Role::kPrestress});
  std::set<std::size_t> later = {kDisplacement, kStrain};
  for (const v1::Gauge& gauge : test.gauges()) {
    if (gauge.has_from_stage()) later.insert(gauge_index(test, gauge.name()).value());
  }
  for (const std::size_t gauge : later) ++loading.gauges[gauge].first_stage;
}

// A platen that no action ever names is a support, unless it is the jack of a standard test.
std::vector<IdlePlaten> idle_platens(const Test& resolved, const Test& test, const Loading& loading) {
  const auto first_use = [&](const std::string& name) {
    std::optional<std::size_t> stage = first_stage_on(test, name);
    if (lower_case(name) != "top") return stage;
    if (jack_use(resolved) == JackUse::kIdle) return std::optional<std::size_t>(test.stages_size());
    // The cell presses the platen onto the specimen.
    if (stage && test.kind() == Test::KIND_TRIAXIAL)
      stage = std::min(*stage, first_stage_on(test, "cell").value_or(*stage));
    return stage;
  };
  std::vector<IdlePlaten> platens;
  for (int i = 0; i < test.platens_size(); ++i) {
    const v1::Platen& platen = test.platens(i);
    std::optional<std::size_t> stage = first_use(platen.name());
    if (const auto leaders = first_use(platen.lever_with())) stage = std::min(*leaders, stage.value_or(*leaders));
    if (!stage) continue;
    const std::size_t until = *stage + loading.first_given_stage();
    if (until == 0) continue;
    platens.push_back({loading.platens.first + i, until, travel_of(platen, Keys(platen, entry_key("test.platens", i))),
                       platen.contact() != v1::ENDS_SLIDING && platen.contact() != v1::ENDS_FRICTION});
  }
  return platens;
}

}  // namespace

void resolve_test(Test& test, const v1::Solver& solver) {
  const bool dynamic = solver.mode() == v1::Solver::MODE_DYNAMIC;
  const Keys keys(test, "test");
  if (test.kind() == Test::KIND_EN_14651) complete_en_14651(test);
  check_grips(test, keys);
  if (keys.has("control") && (keys.has("stages") || test.kind() == Test::KIND_HYDROSTATIC))
    keys.refuse("control", "has no test.displacement to control; remove it, or give it in an action of a stage");
  if (test.kind() == Test::KIND_FOUR_POINT_SHEAR)
    keys.need({"inner_span"}, "give c, between the inner load and support, in mm");
  if (test.stages().empty()) check_main_stage(test, keys, dynamic);
  for (int i = 0; i < test.stages_size(); ++i) check_stage(test.stages(i), entry_key("test.stages", i), dynamic);
  if (keys.has("stages") &&
      std::ranges::all_of(test.stages(), [](const auto& stage) { return stage.actions().empty(); })) {
    keys.refuse("stages", "has no action, so nothing would happen; add one");
  }

  if (test.kind() == Test::KIND_TENSION && solver.elastic()) test.set_grip_length(test.grip_length());
  if (test.kind() == Test::KIND_BIAXIAL && !test.has_stress_ratio()) test.set_stress_ratio(1);
  if (test.ends() == v1::ENDS_UNSPECIFIED) test.set_ends(standard_test(test).ends);
}

static void bind_controls(const Test& test, const std::string& key, Loading& loading) {
  for (std::size_t s = 0; s < loading.stages.size(); ++s) {
    std::size_t controlled = 0;
    for (std::size_t a = 0; a < loading.stages[s].actions.size(); ++a) {
      const std::string& name = test.stages(static_cast<int>(s)).actions(static_cast<int>(a)).control();
      if (name.empty()) continue;
      const std::optional<std::size_t> gauge = gauge_index(test, name);
      if (!gauge || loading.gauges[*gauge].source != Gauge::Source::kDisplacements) {
        throw InputError::at_key(key,
                                 "must name for control a gauge of the test that reads a motion; a beam has cmod only "
                                 "if its soffit is notched");
      }
      if (++controlled > 1)
        throw InputError::at_key(key, "has two actions under the control of a gauge in one stage; keep one");
      loading.stages[s].actions[a].gauge = gauge;
    }
  }
}

Loading build_loading(const Test& resolved, const Specimen& specimen, ElasticBodies& bodies) {
  const Test test = with_parts(resolved, specimen);
  // A fault here is the user's, and not that of the stage that it was copied to.
  build_stop(test, resolved.until(), Keys(resolved.until(), "test.until"));
  Loading loading;
  const Rig rig(test, specimen, bodies, loading);
  loading.stages = build_stages(test, rig);
  loading.gauges = build_gauges(test, rig);
  loading.lead = lead_of(test, rig).point.actuator;
  bind_controls(test, resolved.stages().empty() ? "test.control" : "test.stages", loading);
  if (resolved.stages().empty() && has_preload(resolved)) loading.stages.front().role = Stage::Role::kPreload;
  if (specimen.bars().prestress) add_prestress_stage(test, *specimen.bars().prestress, loading);
  release_idle_platens(idle_platens(resolved, test, loading), specimen, bodies, loading);
  return loading;
}

void foresee_mechanism(const Test& resolved, const Specimen& specimen) {
  ElasticBodies bodies;
  Loading loading;
  try {
    const Test test = with_parts(resolved, specimen);
    loading.stages = build_stages(test, Rig(test, specimen, bodies, loading));
    release_idle_platens(idle_platens(resolved, test, loading), specimen, bodies, loading);
  } catch (const InputError&) {
    return;
  }
  refuse_mechanism(resolved, specimen, bodies, loading);
}

}  // namespace ldpm
