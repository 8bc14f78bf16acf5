#include <algorithm>
#include <numeric>
#include <utility>

#include "common/results/columns.h"
#include "core/models/common/elastic_parts.h"
#include "core/models/common/regions.h"
#include "core/models/common/set_up.h"
#include "core/models/common/step_estimate.h"
#include "core/models/model_family.h"
#include "core/models/voronoi/cells/cell_fields.h"
#include "core/models/voronoi/voronoi_lattice.h"
#include "core/output/vtk_file.h"

namespace ldpm {
namespace {

void set_up(const CompiledJob& job, CellModel& model) {
  set_up_test(job, model);
  Loading& loading = model.loading;
  loading.gauges.push_back(
      {std::string(Column("degrees_of_freedom")->name), kCellCountChannel, {{kDegreesOfFreedom, 1}}});
  loading.gauges.push_back({std::string(Column("refinements")->name), kCellCountChannel, {{kRefinements, 1}}});
}

// An adaptive run may yet refine into a region that its first cells are too coarse for.
void check_regions(const CellModel& model) {
  const VoronoiLattice& voronoi = model.voronoi;
  NucleusSpacing fine = voronoi.spacing;
  fine.adaptive = false;
  check_coverage(model, [&](const auto& visit) {
    const Nuclei nuclei = scatter_nuclei(voronoi.domain, fine, voronoi.seed);
    for (const CellContact& contact : tessellate(voronoi.domain, nuclei, fine).contacts)
      visit(nuclei.points[contact.from].position, nuclei.points[contact.to].position);
  });
}

// The factorisation takes in the elastic parts, which is condensation enough.
void measure_constants(CellModel& model) {
  Loading loading = std::exchange(model.loading, {});
  ElasticConstants plain = model.constants = fit_elastic_constants(model);
  if (!model.material_map.is_uniform() && !model.bodies.parts.empty()) {
    MaterialMap map = std::exchange(model.material_map, {});
    plain = fit_elastic_constants(model);
    model.material_map = std::move(map);
  }
  model.loading = std::move(loading);
  std::vector<ElasticParameters> elastic;
  elastic.reserve(model.voronoi.laws.size());
  for (const ConfinementShearParameters& law : model.voronoi.laws) elastic.push_back(law.elastic);
  adopt_constants(plain, elastic, model.bodies);
}

// The constants are measured; see docs/performance.md.
Estimate static_estimate(const CompiledJob& job, const SpecimenPreview& specimen, double fine_cells) {
  constexpr double kAdaptiveShare = 0.35;  // of the fine cells, by the end of a notched beam's test
  constexpr double kUsualSteps = 29;
  constexpr double kSolvesPerStep = 16;
  constexpr double kFacetsPerCell = 6.5;
  constexpr double kTrianglesPerPolygon = 10;
  const Vec3& extent = specimen.extent;
  const double cells = fine_cells * (job.voronoi.spacing.adaptive ? kAdaptiveShare : 1);
  const double cut = fine_cells * job.voronoi.spacing.fine / std::max({extent.x, extent.y, extent.z});
  const double entries = factor_entries(cells, cut);
  const double ramps = job.is_mesh_only ? 0 : ramp_count(job.test);
  const double chosen = job.solver.steps ? static_cast<double>(*job.solver.steps) : kUsualSteps + ramps;
  const double steps = job.is_mesh_only ? 0 : std::max(chosen, ramps);
  const double solves = (job.is_elastic ? 1 : kSolvesPerStep) * steps;
  // Its curve counts each stage as a second.
  const double duration = job.is_mesh_only ? 0 : static_cast<double>(likely_stages(job.test).size());
  return estimate_from({cells, cells, kFacetsPerCell * cells, steps, steps, 5e6 + 20e3 * cells + 9.5 * entries,
                        2e-4 * cells + solves * entries * (1e-9 + 2e-12 * cut), 0, kTrianglesPerPolygon, duration},
                       specimen, job);
}

class VoronoiFamily final : public ModelFamily {
  Estimate examine(const CompiledJob& job, const SavedMesh& saved) const override {
    constexpr double kMostQuickCells = 10'000;
    const double cells = estimate_nuclei(job);
    CellModel model;
    const SpecimenPreview specimen = rehearse(job, saved, model, [&] {
      set_up(job, model);
      if (model.material_map.is_uniform() || cells > kMostQuickCells) return;
      model.voronoi = build_voronoi(job, model.mesh);
      check_regions(model);
    });
    return static_estimate(job, specimen, cells);
  }

  std::unique_ptr<Model> build(const CompiledJob& job, const SavedMesh& saved) const override {
    constexpr double kMostCheckedCells = 200'000;
    auto model = std::make_unique<CellModel>();
    model->mesh = build_specimen(job, saved);
    set_up(job, *model);
    model->voronoi = build_voronoi(job, model->mesh);
    if (estimate_nuclei(job) <= kMostCheckedCells) check_regions(*model);
    measure_constants(*model);
    return model;
  }

  MeshReport mesh(const CompiledJob& job, const SavedMesh& saved) const override {
    Mesostructure tets;
    if (std::holds_alternative<Polyhedron>(job.specimen.shape.value())) {
      tets = build_specimen(job, saved);
      build_elastic_bodies(job, tets);  // which takes its part of the tets
    }
    const VoronoiLattice lattice = build_voronoi(job, tets);
    const Nuclei& nuclei = lattice.first_nuclei;
    const auto cells =
        std::make_shared<VoronoiCells>(tessellate(lattice.domain, nuclei, lattice.spacing, CellDetail::kTriangles));
    return {.figures = {{"volume_mm3", std::accumulate(cells->volumes.begin(), cells->volumes.end(), 0.0)},
                        {"particles", nuclei.points.size()},
                        {"nodes", nuclei.points.size()},
                        {"facets", cells->contacts.size()}},
            .write_grids = [=](const std::filesystem::path& results) {
              write_vtu(results / "particles.vtu", [&](const PatchSink& sink) { sink(nuclei_patch(nuclei, *cells)); });
              write_vtu(results / "cells.vtu", [&](const PatchSink& sink) { sink(cells_patch(nuclei, *cells, {})); });
            }};
  }
};

}  // namespace

const ModelFamily& voronoi_family() {
  static const VoronoiFamily family;
  return family;
}

}  // namespace ldpm
