#include "core/job/run.h"

#include <algorithm>

#include "core/base/stopwatch.h"
#include "core/job/checkpoint.h"
#include "core/job/foresight.h"
#include "core/job/job_warnings.h"
#include "core/job/output_spec.h"
#include "core/job/resolve.h"
#include "core/models/families.h"
#include "core/output/curve_file.h"
#include "spec/toml_writer.h"

namespace ldpm {
namespace {

constexpr double kLeastCheckpointSeconds = 2;
constexpr double kCheckpointShare = 0.02;
constexpr double kCheckpointSecondsPerTet = 2.4e-6;  // a guess for the first one
constexpr std::size_t kRowsPerStressCheck = 6;

class Simulation {
 public:
  Simulation(const v1::JobSpec& job, const Model& model, const JobFolder& folder, RunObserver& observer,
             const RunFacts& facts, Solver& solver)
      : job_(job),
        model_(model),
        folder_(folder),
        observer_(observer),
        facts_(facts),
        solver_(solver),
        snapshots_(model, solver, snapshot_settings(job), folder.results()),
        checkpoints_(folder, model) {}

  RunOutcome run(std::optional<double> checkpoint_seconds) {
    start_or_resume();
    RunOutcome outcome;
    try {
      solve(checkpoint_seconds);
      outcome.finished = solver_.finished();
    } catch (const SolverFailure& error) {
      outcome.error = error.what();
    }
    outcome.warnings = write();
    return outcome;
  }

 private:
  RunState state() { return {solver_, snapshots_.state(), rows_, facts_}; }

  void start_or_resume() {
    if (checkpoints_.load(state(), [&](const std::string& message) { observer_.note(message); })) {
      observer_.note("resuming from the checkpoint at step " + std::to_string(solver_.steps()));
      observer_.checkpoint_holds(solver_.steps());
      return;
    }
    rows_.push_back(solver_.row());
    snapshots_.observe();
  }

  void solve(std::optional<double> checkpoint_seconds) {
    // Written anew from the checkpoint, so nothing depends on how much of the old file reached the disk.
    CurveFile curve(folder_.curve(), model_.loading.gauges);
    for (const Row& row : rows_) curve.append(row);
    const auto interval = [&](double cost) {
      return checkpoint_seconds.value_or(std::max(kLeastCheckpointSeconds, cost / kCheckpointShare));
    };
    double next_checkpoint =
        facts_.solve_seconds + interval(kCheckpointSecondsPerTet * static_cast<double>(model_.mesh.tets.size()));
    while (!solver_.finished()) {
      const bool stopped = !observer_.proceed(solver_.progress(), solver_.steps());
      facts_.solve_seconds += stopwatch_.lap();
      if (stopped || facts_.solve_seconds >= next_checkpoint) {
        const double cost = save_checkpoint();
        next_checkpoint = facts_.solve_seconds + interval(cost);
      }
      if (stopped) break;
      if (!solver_.step()) continue;
      curve.append(rows_.emplace_back(solver_.row()));
      const bool steps_are_rows = solver_.steps() < rows_.size();
      if (steps_are_rows || rows_.size() % kRowsPerStressCheck == 0 || solver_.finished())
        facts_.overstress.observe(model_.bodies, model_.regions, solver_.displacements());
      facts_.tear_off.observe(solver_.displacements(), rows_.back().gauges[kDisplacement]);
      snapshots_.observe();
    }
    curve.sync();
  }

  // Returns the seconds that it took.
  double save_checkpoint() {
    checkpoints_.save(state());
    observer_.checkpoint_holds(solver_.steps());
    const double cost = stopwatch_.lap();
    facts_.solve_seconds += cost;
    return cost;
  }

  std::vector<std::string> write() {
    facts_.steps = solver_.steps();
    std::ranges::copy(snapshots_.warnings(), std::back_inserter(facts_.warnings));
    std::ranges::copy(solver_.warnings(), std::back_inserter(facts_.warnings));
    facts_.figures = solver_.figures();
    facts_.solve_seconds += stopwatch_.lap();
    observer_.proceed(solver_.progress(), solver_.steps());
    observer_.begin_phase("writing");
    std::vector<std::string> warnings =
        write_results(folder_.results(), job_, model_, rows_, solver_.displacements(), facts_);
    snapshots_.finish();
    return warnings;
  }

  const v1::JobSpec& job_;
  const Model& model_;
  const JobFolder& folder_;
  RunObserver& observer_;
  Stopwatch stopwatch_;
  RunFacts facts_;
  Solver& solver_;
  Snapshots snapshots_;
  Checkpoints checkpoints_;
  std::vector<Row> rows_;
};

RunOutcome write_mesh(const v1::JobSpec& job, const MeshReport& mesh, const RunFacts& facts, const JobFolder& folder,
                      RunObserver& observer) {
  observer.begin_phase("writing");
  Summary summary = summary_head(job);
  summary.insert(summary.end(), mesh.figures.begin(), mesh.figures.end());
  summary.insert(summary.end(), {{"mesh_seconds", facts.mesh_seconds}, {"warnings", facts.warnings}});
  if (mesh.write_tables) mesh.write_tables(folder.results(), summary);
  replace_file(folder.results() / "summary.json", to_json(summary));
  if (!observer.proceed(0.5, 0)) return {};
  if (job.output().snapshots()) mesh.write_grids(folder.results());
  observer.proceed(1, 0);
  return {.finished = true};
}

// The job's own, and those that only its check could find. The mesh now settles what the check could only foresee.
std::vector<std::string> starting_warnings(const v1::JobSpec& job, const std::filesystem::path& inputs,
                                           const std::vector<std::string>& check_warnings) {
  std::vector<std::string> warnings = job_warnings(job, inputs);
  const auto is_new = [&](const std::string& warning) { return std::ranges::count(warnings, warning) == 0; };
  if (std::ranges::none_of(check_warnings, is_new)) return warnings;
  const std::optional<std::string> foreseen = foreseen_failure(job, inputs);
  for (const std::string& warning : check_warnings) {
    if (is_new(warning) && warning != foreseen) warnings.push_back(warning);
  }
  return warnings;
}

}  // namespace

RunOutcome run_job(const v1::JobSpec& spec, const JobFolder& folder, RunObserver& observer,
                   std::optional<double> checkpoint_seconds, const std::vector<std::string>& check_warnings) {
  v1::JobSpec job = resolve(spec);
  std::filesystem::create_directories(folder.results());
  const auto write_job = [&] { replace_file(folder.results() / "job.toml", to_toml(job, "inputs/")); };
  write_job();
  observer.begin_phase("meshing");
  Stopwatch stopwatch;
  RunFacts facts{.warnings = starting_warnings(job, folder.inputs(), check_warnings)};
  const ModelFamily& family = family_of(job.material().law());
  const SavedMesh saved(folder.mesh(), job);
  if (job.output().mesh_only()) {
    const MeshReport mesh = family.mesh(job, folder.inputs(), saved);
    facts.mesh_seconds = stopwatch.lap();
    return write_mesh(job, mesh, facts, folder, observer);
  }
  const std::unique_ptr<const Model> model = family.build(job, folder.inputs(), saved);
  write_job();
  facts.mesh_seconds = stopwatch.lap();
  observer.begin_phase("solving");
  // A tension test has a warning of its own for a crack at a platen.
  if (!job.solver().elastic() && job.test().kind() != v1::Test::KIND_TENSION)
    facts.tear_off = TearOff(Specimen(model->mesh, model->bodies, &model->bars), model->loading);
  const std::unique_ptr<Solver> solver = model->make_solver();
  facts.setup_seconds = facts.solve_seconds = stopwatch.lap();
  return Simulation(job, *model, folder, observer, facts, *solver).run(checkpoint_seconds);
}

}  // namespace ldpm
