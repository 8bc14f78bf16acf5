#include "core/loading/test_spec.h"

#include <algorithm>

#include "common/input_error.h"
#include "core/loading/gauges/gauge_spec.h"
#include "core/loading/standard_tests/recipes.h"
#include "core/loading/rig/stage_spec.h"
#include "core/models/voronoi/voronoi_spec.h"
#include "ldpm/v1/job.pb.h"
#include "spec/schema.h"

namespace ldpm {
namespace {

using Test = v1::Test;

void refuse_keys_of_other_tests(const Test& test, const Keys& keys) {
  const auto only_for = [&](Keys::Names names, bool applies, const std::string& what) {
    for (const std::string_view name : names) {
      if (keys.has(name) && !applies) keys.refuse(name, "does not apply to " + what + "; remove it");
    }
  };
  const auto is = [&](Test::Kind kind) { return test.kind() == kind; };
  const std::string kind = "a " + enum_word(*Test::Kind_descriptor()->FindValueByNumber(test.kind())) + " test";
  only_for({"ends", "hinged", "friction", "plate", "displacement", "load", "control"},
           !is(Test::KIND_HYDROSTATIC) && !is(Test::KIND_CUSTOM), kind);
  only_for({"pressure"}, is(Test::KIND_HYDROSTATIC) || is(Test::KIND_TRIAXIAL), kind);
  only_for({"stress_ratio"}, is(Test::KIND_BIAXIAL), kind);
  only_for({"span"}, is_beam(test), kind);
  only_for({"strip_width"}, is_beam(test) || is(Test::KIND_SPLITTING), kind);
  only_for({"inner_span"}, is(Test::KIND_FOUR_POINT_SHEAR) || is(Test::KIND_FOUR_POINT_BENDING), kind);
  only_for({"grip_length"}, is(Test::KIND_TENSION), kind);
  if (test.grip_length() > 0) {
    only_for({"plate"}, false, "ends that are gripped");
    only_for({"grip_length"}, test.ends() != v1::ENDS_SLIDING && test.ends() != v1::ENDS_FRICTION, "ends that slide");
  }
  only_for({"path"}, is(Test::KIND_TENSION_SHEAR), kind);
  only_for({"ends", "hinged", "plate"}, !is(Test::KIND_TENSION_SHEAR), kind);
  only_for({"load"}, test.path() < Test::PATH_6A, "the paths 6a to 6c");
  only_for({"shear_load"}, test.path() >= Test::PATH_4A && test.path() <= Test::PATH_4C, "any but the paths 4a to 4c");
  only_for({"plate"}, test.ends() != v1::ENDS_FRICTION, "ends with friction");
  only_for({"displacement", "load", "pressure", "history", "times", "cycles", "duration", "until", "control"},
           test.stages().empty(), "a test with stages of its own");
  only_for({"friction"}, test.ends() == v1::ENDS_FRICTION, "ends without friction");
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

void resolve_solver(v1::Solver& solver) {
  if (!solver.has_step_factor()) solver.set_step_factor(SolverSettings().step_factor);
  if (solver.mode() == v1::Solver::MODE_DYNAMIC) return;
  solver.set_mode(v1::Solver::MODE_QUASI_STATIC);
  Keys(solver, "solver").allow_only({"steps", "step_factor", "mode", "elastic"}, "a run without mode = \"dynamic\"");
}

}  // namespace

void resolve_test(v1::JobSpec& job) {
  if (!is_voronoi(job)) resolve_solver(*job.mutable_solver());
  const bool dynamic = job.solver().mode() == v1::Solver::MODE_DYNAMIC;
  Test& test = *job.mutable_test();
  const Keys keys(test, "test");
  refuse_keys_of_other_tests(test, keys);
  if (test.kind() == Test::KIND_FOUR_POINT_SHEAR)
    keys.need({"inner_span"}, "give c, between the inner load and support, in mm");
  if (test.stages().empty()) check_main_stage(test, keys, dynamic);
  for (int i = 0; i < test.stages_size(); ++i) check_stage(test.stages(i), entry_key("test.stages", i), dynamic);
  if (keys.has("stages") &&
      std::ranges::all_of(test.stages(), [](const auto& stage) { return stage.actions().empty(); })) {
    keys.refuse("stages", "has no action, so nothing would happen; add one");
  }

  if (test.kind() == Test::KIND_TENSION && job.solver().elastic()) test.set_grip_length(test.grip_length());
  if (test.kind() == Test::KIND_BIAXIAL && !test.has_stress_ratio()) test.set_stress_ratio(1);
  if (test.ends() == v1::ENDS_UNSPECIFIED && test.kind() != Test::KIND_HYDROSTATIC &&
      test.kind() != Test::KIND_CUSTOM && test.kind() != Test::KIND_TENSION_SHEAR) {
    const bool slides = test.kind() == Test::KIND_TRIAXIAL || test.kind() == Test::KIND_BIAXIAL || is_beam(test);
    test.set_ends(slides ? v1::ENDS_SLIDING : v1::ENDS_FIXED);
  }
}

// Only the static solver can let a gauge lead, and only the explicit one has friction.
static void suit_to_solver(const v1::JobSpec& job, const Test& test, Loading& loading) {
  const std::string key = job.test().stages().empty() ? "test.control" : "test.stages";
  for (std::size_t s = 0; s < loading.stages.size(); ++s) {
    std::size_t controlled = 0;
    for (std::size_t a = 0; a < loading.stages[s].actions.size(); ++a) {
      const std::string& name = test.stages(static_cast<int>(s)).actions(static_cast<int>(a)).control();
      if (name.empty()) continue;
      if (!is_voronoi(job))
        throw InputError::at_key(key, "asks for control by a gauge, which needs the static Voronoi model; remove it");
      const std::optional<std::size_t> gauge = gauge_index(test, name);
      if (!gauge || loading.gauges[*gauge].source != Gauge::Source::kDisplacements) {
        throw InputError::at_key(key,
                                 "must name for control a gauge of the test that reads a motion; a beam has cmod only "
                                 "if it is notched in the middle");
      }
      if (++controlled > 1)
        throw InputError::at_key(key, "has two actions under the control of a gauge in one stage; keep one");
      loading.stages[s].actions[a].gauge = gauge;
    }
  }
  if (!is_voronoi(job)) return;
  if (!loading.contacts.empty())
    throw InputError::at_key("test", "has platen friction, which the static Voronoi model lacks; use fixed or sliding");
  loading.gauges.push_back({"degrees_of_freedom", Gauge::Source::kSolverCounts, {{kDegreesOfFreedom, 1}}});
  loading.gauges.push_back({"refinements", Gauge::Source::kSolverCounts, {{kRefinements, 1}}});
}

Loading build_loading(const v1::JobSpec& resolved, const Specimen& specimen, ElasticBodies& bodies) {
  const Test test = as_custom_test(resolved.test(), specimen);
  // A fault here is the user's, and not that of the stage that a recipe has copied it to.
  build_stop(test, resolved.test().until(), Keys(resolved.test().until(), "test.until"));
  Loading loading;
  const Rig rig(test, specimen, bodies, loading);
  loading.stages = build_stages(test, rig);
  loading.gauges = build_gauges(test, rig);
  suit_to_solver(resolved, test, loading);
  return loading;
}

SolverSettings solver_settings(const v1::JobSpec& resolved) {
  const v1::Solver& solver = resolved.solver();
  SolverSettings settings{.step_factor = solver.step_factor(),
                          .dynamic = solver.mode() == v1::Solver::MODE_DYNAMIC,
                          .damping = solver.damping()};
  if (solver.has_steps()) settings.steps = solver.steps();
  if (solver.has_sample_interval()) settings.sample_interval = solver.sample_interval();
  return settings;
}

}  // namespace ldpm
