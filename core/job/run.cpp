#include "core/job/run.h"

#include "core/job/build_model.h"
#include "core/job/mesh_run.h"
#include "core/job/output_spec.h"
#include "core/job/resolve.h"
#include "core/job/results.h"
#include "core/job/stopwatch.h"
#include "core/output/curve_file.h"
#include "core/solver/elastic_constants.h"
#include "ldpm/v1/job.pb.h"
#include "spec/toml_writer.h"

namespace ldpm {

RunOutcome run_job(const v1::JobSpec& spec, const JobFolder& folder, RunObserver& observer) {
  const v1::JobSpec job = resolve(spec);
  std::filesystem::create_directories(folder.results());
  replace_file(folder.results() / "job.toml", to_toml(job, "inputs/"));
  if (job.output().mesh_only()) return run_mesh_only(job, folder, observer);

  observer.begin_phase("meshing");
  Stopwatch stopwatch;
  const Model model = build_model(job, folder.inputs());
  RunFacts facts{.mesh_seconds = stopwatch.lap()};

  observer.begin_phase("solving");
  facts.elastic = measure_elastic_constants(model);
  ExplicitSolver solver(model);
  CurveFile curve(folder.curve(), model.loading.gauges);
  std::vector<Row> rows;
  Snapshots snapshots(model, snapshot_settings(job), folder.results());
  const auto record = [&] {
    curve.append(rows.emplace_back(solver.row()));
    snapshots.observe(solver);
  };
  RunOutcome outcome;
  try {
    record();
    while (!solver.finished() && observer.proceed(solver.progress(), solver.steps())) {
      if (solver.step()) record();
    }
    outcome.finished = solver.finished();
  } catch (const UnstableRun& error) {
    outcome.error = error.what();
  }
  facts.steps = solver.steps();
  facts.time_step = solver.time_step();
  facts.solve_seconds = stopwatch.lap();

  observer.proceed(solver.progress(), solver.steps());
  observer.begin_phase("writing");
  curve.sync();
  outcome.warnings = write_results(folder.results(), job, model, rows, facts);
  snapshots.finish(solver);
  for (const std::string& warning : snapshots.warnings()) outcome.warnings.push_back(warning);
  return outcome;
}

}  // namespace ldpm
