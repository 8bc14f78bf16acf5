#include "core/job/mesh_run.h"

#include <numeric>

#include "common/files.h"
#include "common/version.h"
#include "core/models/common/specimen_spec.h"
#include "core/base/stopwatch.h"
#include "core/models/voronoi/voronoi_spec.h"
#include "core/solvers/static/cell_fields.h"
#include "core/output/cell_sizes.h"
#include "core/output/mesh_files.h"
#include "core/output/sieve_report.h"
#include "core/output/summary.h"
#include "core/output/vtk_file.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {

namespace {

RunOutcome write_voronoi_cells(const v1::JobSpec& resolved, const JobFolder& folder, RunObserver& observer) {
  Stopwatch stopwatch;
  const VoronoiModel model = build_voronoi(resolved, shape_of(resolved, folder.inputs()));
  const Nuclei& nuclei = model.first_nuclei;
  const VoronoiCells cells = tessellate(model.domain, nuclei, model.spacing, CellDetail::kTriangles);
  const Summary summary = {{"format_version", std::uint64_t{1}},
                           {"version", version()},
                           {"name", resolved.name()},
                           {"volume_mm3", std::accumulate(cells.volumes.begin(), cells.volumes.end(), 0.0)},
                           {"particles", nuclei.points.size()},
                           {"nodes", nuclei.points.size()},
                           {"facets", cells.contacts.size()},
                           {"mesh_seconds", stopwatch.lap()},
                           {"warnings", std::vector<std::string>()}};
  observer.begin_phase("writing");
  replace_file(folder.results() / "summary.json", to_json(summary));
  if (resolved.output().snapshots()) {
    write_vtu(folder.results() / "particles.vtu", [&](const PatchSink& sink) { sink(nuclei_patch(nuclei, cells)); });
    write_vtu(folder.results() / "cells.vtu", [&](const PatchSink& sink) { sink(cells_patch(nuclei, cells, {})); });
  }
  observer.proceed(1, 0);
  return {.finished = true};
}

}  // namespace

RunOutcome run_mesh_only(const v1::JobSpec& resolved, const JobFolder& folder, RunObserver& observer) {
  observer.begin_phase("meshing");
  if (is_voronoi(resolved)) return write_voronoi_cells(resolved, folder, observer);
  Stopwatch stopwatch;
  const Mesostructure mesh = build_specimen(resolved, folder.inputs());
  Summary summary = {{"format_version", std::uint64_t{1}},
                     {"version", version()},
                     {"name", resolved.name()},
                     {"volume_mm3", volume_of(mesh)},
                     {"particle_volume_fraction", retained_volume(mesh, 0) / volume_of(mesh)},
                     {"particles", aggregate_count(mesh)},
                     {"nodes", mesh.positions.size()},
                     {"tets", mesh.tets.size()},
                     {"facets", 12 * mesh.tets.size()},
                     {"mesh_seconds", stopwatch.lap()},
                     {"warnings", std::vector<std::string>()}};

  observer.begin_phase("writing");
  std::optional<Grading> target;
  if (resolved.specimen().shape() != v1::Specimen::SHAPE_IMPORTED) target = grading_of(resolved, folder.inputs());
  write_sieve_report(folder.results(), resolved.name(), mesh, target);
  write_cell_sizes(folder.results(), mesh, summary);
  write_mesh_data(folder.results(), mesh);
  replace_file(folder.results() / "summary.json", to_json(summary));
  if (!observer.proceed(0.5, 0)) return {};
  if (resolved.output().snapshots()) write_mesh_grids(folder.results(), mesh);
  observer.proceed(1, 0);
  return {.finished = true};
}

}  // namespace ldpm
