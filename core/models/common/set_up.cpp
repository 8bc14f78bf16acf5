#include "core/models/common/set_up.h"

#include "core/geometry/regions/edge_materials.h"
#include "core/loading/rig/mechanism.h"
#include "core/loading/test_spec.h"
#include "core/models/common/bar_spec.h"
#include "core/models/common/elastic_mesh.h"
#include "core/models/common/elastic_spec.h"
#include "core/models/common/region_spec.h"
#include "core/models/common/step_estimate.h"
#include "core/models/common/strain_spec.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {
namespace {

SolverSettings solver_settings(const v1::JobSpec& resolved) {
  const v1::Solver& solver = resolved.solver();
  SolverSettings settings{.tolerance = tolerance_of(resolved),
                          .step_factor = solver.step_factor(),
                          .dynamic = solver.mode() == v1::Solver::MODE_DYNAMIC,
                          .damping = solver.damping()};
  if (solver.has_steps()) settings.steps = solver.steps();
  if (solver.has_sample_interval()) settings.sample_interval = solver.sample_interval();
  return settings;
}

}  // namespace

void set_up_test(const v1::JobSpec& resolved, const std::filesystem::path& inputs, Model& model) {
  model.settings = solver_settings(resolved);
  model.material_map = build_material_map(resolved, inputs, bounds_of(model.mesh.positions), &model.mesh);
  model.random_field = random_field_of(resolved);
  model.bodies = build_elastic_bodies(resolved, inputs, model.mesh, model.material_map);
  if (!model.material_map.is_uniform() || model.random_field || !resolved.test().strains().empty())
    model.inner_points = inner_points(model.mesh, model.bodies);
  model.bars = build_bars(resolved, model.mesh, model.bodies);
  const Specimen specimen(model.mesh, model.bodies, &model.bars);
  model.loading = build_loading(resolved.test(), specimen, model.bodies);
  if (release_gripped_anchors(model.loading, model.bars))  // A pull-out's gauges follow the length that is held.
    model.loading = build_loading(resolved.test(), specimen, model.bodies);
  set_up_strains(resolved, specimen, model);
  if (!model.settings.dynamic) refuse_mechanism(resolved.test(), specimen, model.bodies, model.loading);
}

SpecimenPreview rehearse(const v1::JobSpec& resolved, const std::filesystem::path& inputs, const SavedMesh& saved,
                         const Packing& packing, Model& model, const std::function<void()>& set_up) {
  SpecimenPreview specimen = preview_specimen(resolved, inputs, saved, packing);
  if (resolved.output().mesh_only()) return specimen;
  if (!specimen.mesh) {
    build_material_map(resolved, inputs, specimen.bounds, nullptr);
    specimen.elastic_tets += preview_elastic_meshes(resolved, inputs, specimen.extent);
    return specimen;
  }
  model.mesh = std::move(*specimen.mesh);
  set_up();
  specimen.size = size_of(model.mesh);
  specimen.extent = Specimen(model.mesh, model.bodies).size();
  for (const ElasticPart& part : model.bodies.parts) specimen.elastic_tets += static_cast<double>(part.tets.size());
  return specimen;
}

}  // namespace ldpm
