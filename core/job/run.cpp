#include "core/job/run.h"

#include <algorithm>

#include "core/base/parallel.h"
#include "core/base/stopwatch.h"
#include "core/compile/compile.h"
#include "core/compile/tables.h"
#include "core/job/checkpoint.h"
#include "core/job/progress.h"
#include "core/models/common/bar_doubts.h"
#include "core/models/common/step_estimate.h"
#include "core/models/model_family.h"
#include "core/output/curve_file.h"
#include "core/output/fragments.h"
#include "spec/toml_writer.h"

namespace ldpm {
namespace {

constexpr double kLeastCheckpointSeconds = 2;
constexpr double kCheckpointShare = 0.02;
constexpr double kCheckpointSecondsPerTet = 2.4e-6;  // a guess for the first one
constexpr std::size_t kRowsPerStressCheck = 6;

SpecimenPreview preview_of(const Model& model) {
  const Bounds bounds = bounds_of(model.whole ? joint_positions(model.whole->mesh, model.whole->bodies)
                                              : joint_positions(model.mesh, model.bodies));
  return {.size = size_of(model.mesh), .extent = bounds.high - bounds.low};
}

class Simulation {
 public:
  Simulation(const CompiledJob& job, const Model& model, const JobFolder& folder, RunObserver& observer,
             const RunFacts& facts, Driver& driver)
      : job_(job),
        model_(model),
        folder_(folder),
        observer_(observer),
        facts_(facts),
        driver_(driver),
        snapshots_(model, driver, job.snapshots, folder.results()),
        checkpoints_(folder, model),
        progress_(model.loading.stages, estimated_length(job, preview_of(model)).steps) {}

  RunOutcome run(std::optional<double> checkpoint_seconds) {
    start_or_resume();
    RunOutcome outcome;
    try {
      solve(checkpoint_seconds);
      outcome.finished = driver_.finished();
    } catch (const SolverFailure& error) {
      outcome.error = error.what();
    }
    outcome.notices = write();
    return outcome;
  }

 private:
  RunState state() { return {driver_, snapshots_.state(), rows_, facts_}; }

  void start_or_resume() {
    if (checkpoints_.load(state(), [&](const std::string& message) { observer_.note(message); })) {
      observer_.note("resuming from the checkpoint at step " + std::to_string(driver_.steps()));
      observer_.checkpoint_holds(driver_.steps());
      return;
    }
    rows_.push_back(driver_.row());
    snapshots_.observe();
  }

  void solve(std::optional<double> checkpoint_seconds) {
    // Written anew from the checkpoint, so nothing depends on how much of the old file reached the disk.
    CurveFile curve(folder_.curve(), model_.loading.gauges);
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      curve.append(rows_[i]);
      progress_.observe(rows_[i], static_cast<double>(driver_.steps() * (i + 1)) / static_cast<double>(rows_.size()));
    }
    const auto interval = [&](double cost) {
      return checkpoint_seconds.value_or(std::max(kLeastCheckpointSeconds, cost / kCheckpointShare));
    };
    double next_checkpoint =
        facts_.solve_seconds + interval(kCheckpointSecondsPerTet * static_cast<double>(model_.mesh.tets.size()));
    while (!driver_.finished()) {
      const bool stopped = !observer_.proceed(progress_.value(driver_.progress()), driver_.steps());
      facts_.solve_seconds += stopwatch_.lap();
      if (stopped || facts_.solve_seconds >= next_checkpoint) {
        const double cost = save_checkpoint();
        next_checkpoint = facts_.solve_seconds + interval(cost);
      }
      if (stopped) break;
      if (!driver_.step()) continue;
      rows_.push_back(driver_.row());
      rows_.back().energies = driver_.row().energies.times(model_.symmetry().copies());
      curve.append(rows_.back());
      progress_.observe(rows_.back(), static_cast<double>(driver_.steps()));
      const bool steps_are_rows = driver_.steps() < rows_.size();
      if (steps_are_rows || rows_.size() % kRowsPerStressCheck == 0 || driver_.finished())
        facts_.overstress.observe(model_.bodies, model_.regions, driver_.stressing_displacements());
      facts_.tear_off.observe(driver_.displacements(), rows_.back().gauges[kDisplacement]);
      snapshots_.observe();
    }
    curve.sync();
  }

  // Returns the seconds that it took.
  double save_checkpoint() {
    checkpoints_.save(state());
    observer_.checkpoint_holds(driver_.steps());
    const double cost = stopwatch_.lap();
    facts_.solve_seconds += cost;
    return cost;
  }

  Notices write() {
    facts_.steps = driver_.steps();
    append(facts_.notices, snapshots_.notices());
    append(facts_.notices, driver_.solver().notices());
    facts_.figures = driver_.solver().figures();
    if (model_.settings.dynamic && model_.settings.has_finite_rotations && !model_.whole)
      append(facts_.figures, write_fragments(folder_.results(), model_, driver_.displacements(),
                                             driver_.solver().channel(kVelocityChannel)));
    facts_.solve_seconds += stopwatch_.lap();
    facts_.serial_seconds = since_start_.lap() + seconds_before_ - parallel_seconds();
    observer_.proceed(progress_.value(driver_.progress()), driver_.steps());
    observer_.begin_phase("writing");
    Notices notices = write_results(folder_.results(), job_, model_, rows_, driver_.displacements(), facts_);
    snapshots_.finish();
    return notices;
  }

  const CompiledJob& job_;
  const Model& model_;
  const JobFolder& folder_;
  RunObserver& observer_;
  Stopwatch stopwatch_;
  Stopwatch since_start_;
  RunFacts facts_;
  const double seconds_before_ =
      facts_.mesh_seconds + facts_.solve_seconds;  // in this process, before any checkpoint is read
  Driver& driver_;
  Snapshots snapshots_;
  Checkpoints checkpoints_;
  Progress progress_;
  std::vector<Row> rows_;
};

RunOutcome write_mesh(const CompiledJob& job, const MeshReport& mesh, const RunFacts& facts, const JobFolder& folder,
                      RunObserver& observer) {
  observer.begin_phase("writing");
  Summary summary = summary_head(job);
  append(summary, mesh.figures);
  append(summary, {{"mesh_seconds", facts.mesh_seconds}});
  append(summary, warning_entries(facts.notices));
  if (mesh.write_tables) mesh.write_tables(folder.results(), summary);
  replace_file(folder.results() / "summary.json", to_json(summary));
  if (!observer.proceed(0.5, 0)) return {};
  if (job.snapshots.enabled) mesh.write_grids(folder.results());
  observer.proceed(1, 0);
  return {.finished = true};
}

// A job runs as it was checked, even if an upgrade has since changed a preset or a default.
v1::JobSpec resolved_job(const v1::WorkOrder& order, const JobFolder& folder, Notices& notices) {
  if (order.has_given()) {
    v1::JobSpec resolved =
        resolve(with_material_file(order.given(), folder.inputs(), notices), folder.inputs(), &notices);
    if (resolved.SerializeAsString() == order.spec().SerializeAsString()) return resolved;
  }
  return resolve(order.spec(), folder.inputs());
}

}  // namespace

RunOutcome run_job(const v1::WorkOrder& order, const JobFolder& folder, RunObserver& observer,
                   std::optional<double> checkpoint_seconds) {
  Notices notices;
  const v1::JobSpec resolved = resolved_job(order, folder, notices);
  std::filesystem::create_directories(folder.results());
  const auto write_job = [&](const v1::JobSpec& spec) {
    replace_file(folder.results() / "job.toml", to_toml(spec, "inputs/"));
  };
  write_job(resolved);
  observer.begin_phase("meshing");
  Stopwatch stopwatch;
  const CompiledJob job = compile(resolved, folder.inputs(), notices);
  RunFacts facts{.notices = job.notices};
  append(facts.notices, bar_doubts(job));
  const SavedMesh saved(folder.mesh(), resolved.SerializeAsString());
  if (job.is_mesh_only) {
    const MeshReport mesh = job.family->mesh(job, saved);
    facts.mesh_seconds = stopwatch.lap();
    return write_mesh(job, mesh, facts, folder, observer);
  }
  const std::unique_ptr<const Model> model = job.family->build(job, saved);
  if (job.stiffened_materials) write_job(with_normal_modulus(resolved, model->stiffening));
  facts.mesh_seconds = stopwatch.lap();
  observer.begin_phase("solving");
  // Grips have a warning of their own for a crack beside them.
  if (!job.is_elastic && !job.test.kind->has_grips)
    facts.tear_off = TearOff(Specimen(model->mesh, model->bodies, &model->bars), model->loading);
  Driver driver(*model);
  facts.setup_seconds = facts.solve_seconds = stopwatch.lap();
  return Simulation(job, *model, folder, observer, facts, driver).run(checkpoint_seconds);
}

}  // namespace ldpm
