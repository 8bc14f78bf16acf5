#include "core/models/voronoi/voronoi_family.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/models/common/elastic_spec.h"
#include "core/models/common/estimate.h"
#include "core/models/common/region_spec.h"
#include "core/models/common/set_up.h"
#include "core/models/common/step_estimate.h"
#include "core/models/struts/strut_spec.h"
#include "core/models/voronoi/voronoi_spec.h"
#include "core/output/vtk_file.h"
#include "core/solvers/static/cell_fields.h"

namespace ldpm {
namespace {

void set_up(const v1::JobSpec& resolved, const std::filesystem::path& inputs, CellModel& model) {
  set_up_test(resolved, inputs, model);
  Loading& loading = model.loading;
  loading.gauges.push_back({"degrees_of_freedom", Gauge::Source::kSolverCounts, {{kDegreesOfFreedom, 1}}});
  loading.gauges.push_back({"refinements", Gauge::Source::kSolverCounts, {{kRefinements, 1}}});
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

v1::Estimate static_estimate(const v1::JobSpec& job, const SpecimenPreview& specimen, double fine_cells,
                             const std::filesystem::path& inputs) {
  constexpr double kAdaptiveShare = 0.35;  // of the fine cells, by the end of a notched beam's test
  const Vec3& extent = specimen.extent;
  const double cells = fine_cells * (job.voronoi().adaptive() ? kAdaptiveShare : 1);
  const double cut = fine_cells * job.voronoi().min_distance() / std::max({extent.x, extent.y, extent.z});
  const double entries = factor_entries(cells, cut);
  const double ramps = ramp_count(job);
  const double chosen = job.solver().has_steps() ? static_cast<double>(job.solver().steps()) : 29 + ramps;
  const double steps = job.output().mesh_only() ? 0 : std::max(chosen, ramps);
  const double solves = (job.solver().elastic() ? 1 : 16) * steps;
  return estimate_from({cells, cells, 6.5 * cells, steps, steps, 5e6 + 20e3 * cells + 9.5 * entries,
                        2e-4 * cells + solves * entries * (1e-9 + 2e-12 * cut)},
                       specimen, job, inputs);
}

class VoronoiFamily final : public ModelFamily {
  v1::Material::Law law() const override { return v1::Material::LAW_VORONOI_DAMAGE; }

  std::vector<Preset> presets() const override {
    return {
        // Eliáš 2015, sections 3.2 and 4. The paper gives no cap; this is the default of the author's
        // code.
        {"voronoi-concrete", R"(
      voronoi { min_distance: 10 }
      material { normal_modulus: 48000  alpha: 0.29  tensile_strength: 2.66
        shear_strength_ratio: 3  fracture_energy: 0.02  shear_energy_ratio: 16  compressive_yield_stress: 42.56
        hardening_ratio: 0.26  cap_aspect: 1  asymptote_slope: 0.2  hardening_exponent: 2 })"},
    };
  }

  void resolve(v1::JobSpec& job, const v1::JobSpec& preset) const override {
    resolve_voronoi(job, preset);
    // Its cells have no flat layer at the ends, which grips would have to cover.
    if (job.test().kind() == v1::Test::KIND_TENSION) job.mutable_test()->set_grip_length(job.test().grip_length());
  }

  Packing packing(const v1::JobSpec& resolved, const std::filesystem::path&) const override {
    return {carrier_grading(resolved), Tessellation::kCarrier};
  }

  bool examine(const v1::JobSpec& job, const std::filesystem::path& inputs, const SavedMesh& saved,
               v1::Validation& verdict) const override {
    constexpr double kMostQuickCells = 10'000;
    const Shape shape = shape_of(job, inputs);
    const double cells = estimate_nuclei(job, shape);
    CellModel model;
    const SpecimenPreview specimen = rehearse(job, inputs, saved, packing(job, inputs), model, [&] {
      set_up(job, inputs, model);
      if (model.material_map.is_uniform() || cells > kMostQuickCells) return;
      model.voronoi = build_voronoi(job, shape, model.mesh);
      check_regions(model);
    });
    *verdict.mutable_estimate() = static_estimate(job, specimen, cells, inputs);
    return !model.mesh.tets.empty();
  }

  std::unique_ptr<Model> build(v1::JobSpec& resolved, const std::filesystem::path& inputs,
                               const SavedMesh& saved) const override {
    auto model = std::make_unique<CellModel>();
    model->mesh = build_specimen(resolved, inputs, saved, packing(resolved, inputs));
    set_up(resolved, inputs, *model);
    const Shape shape = shape_of(resolved, inputs);
    model->voronoi = build_voronoi(resolved, shape, model->mesh);
    constexpr double kMostCheckedCells = 200'000;
    if (estimate_nuclei(resolved, shape) <= kMostCheckedCells) check_regions(*model);
    measure_constants(*model);
    return model;
  }

  MeshReport mesh(const v1::JobSpec& resolved, const std::filesystem::path& inputs,
                  const SavedMesh& saved) const override {
    const Shape shape = shape_of(resolved, inputs);
    Mesostructure tets;
    if (std::holds_alternative<Polyhedron>(shape)) {
      tets = build_specimen(resolved, inputs, saved, packing(resolved, inputs));
      build_elastic_bodies(resolved, inputs, tets);  // which takes its part of the tets
    }
    const VoronoiLattice lattice = build_voronoi(resolved, shape, tets);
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

  const char* coarsening_advice(const v1::JobSpec& /*resolved*/) const override {
    return "use a smaller specimen or a larger voronoi.min_distance";
  }
};

}  // namespace

const ModelFamily& voronoi_family() {
  static const VoronoiFamily family;
  return family;
}

}  // namespace ldpm
