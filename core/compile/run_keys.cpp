#include "core/compile/tables.h"

namespace ldpm {

void resolve_output(v1::JobSpec& job) {
  v1::Output& output = *job.mutable_output();
  if (!output.has_snapshots()) output.set_snapshots(true);
  if (output.mesh_only()) return;
  Keys(job, "").need({"test"}, "add a [test] table, or use `ldpm mesh` for the mesostructure alone");

  const Keys keys(output, "output");
  keys.not_both("snapshot_count", "displacement_interval");
  keys.not_both("snapshot_count", "time_interval");
  keys.not_both("displacement_interval", "time_interval");
  if (!output.has_min_opening()) output.set_min_opening(CrackThresholds().opening);
  if (!output.has_min_compaction()) output.set_min_compaction(CrackThresholds().compaction);
}

void resolve_solver(v1::Solver& solver) {
  if (!solver.has_step_factor()) solver.set_step_factor(SolverSettings().step_factor);
  if (solver.mode() != v1::Solver::MODE_DYNAMIC) solver.set_mode(v1::Solver::MODE_QUASI_STATIC);
}

SolverSettings solver_settings(const v1::JobSpec& resolved) {
  const v1::Solver& solver = resolved.solver();
  const v1::Rate& rate = resolved.rate();
  constexpr std::array kTolerances = {1.0, 4.0, 1.0, 0.25};  // if left out, draft, normal and fine
  return {.steps = given_or_none<std::uint64_t>(solver.has_steps(), solver.steps()),
          .tolerance = kTolerances.at(solver.accuracy()),
          .step_factor = solver.step_factor(),
          .dynamic = solver.mode() == v1::Solver::MODE_DYNAMIC,
          .damping = solver.damping(),
          .sample_interval = given_or_none(solver.has_sample_interval(), solver.sample_interval()),
          .has_finite_rotations = solver.finite_rotations(),
          .rate = {rate.sensitivity(), rate.reference_speed(), rate.bars()},
          .jack_speed = solver.mode() == v1::Solver::MODE_DYNAMIC ? 0 : 1000 * resolved.test().speed(),
          .density = resolved.material().density()};
}

SnapshotSettings snapshot_settings(const v1::JobSpec& resolved) {
  const v1::Output& output = resolved.output();
  SnapshotSettings settings{.enabled = output.snapshots(),
                            .thresholds = {output.min_opening(), output.min_compaction()},
                            .cells = output.cells()};
  if (output.has_snapshot_count()) {
    settings.interval = 1.0 / output.snapshot_count();
  } else if (output.has_displacement_interval()) {
    settings.measure = SnapshotSettings::Measure::kTravel;
    settings.interval = output.displacement_interval();
  } else if (output.has_time_interval()) {
    settings.measure = SnapshotSettings::Measure::kTime;
    settings.interval = output.time_interval();
  }
  return settings;
}

}  // namespace ldpm
