#include "core/models/common/set_up.h"

#include "core/geometry/regions/edge_materials.h"
#include "core/loading/build_loading.h"
#include "core/loading/rig/mechanism.h"
#include "core/models/common/bars.h"
#include "core/models/common/elastic_parts.h"
#include "core/models/common/regions.h"
#include "core/models/common/strains.h"

namespace ldpm {

void set_up_test(const CompiledJob& job, Model& model) {
  model.settings = job.solver;
  model.material_map = build_material_map(job.layout, bounds_of(model.mesh.positions));
  model.random_field = job.layout.random_field;
  model.bodies = build_elastic_bodies(job, model.mesh, model.material_map);
  if (!model.material_map.is_uniform() || model.random_field || !job.test.own.strains.empty())
    model.inner_points = inner_points(model.mesh, model.bodies);
  model.bars = build_bars(job.bars, model.mesh, model.bodies);
  const Specimen specimen(model.mesh, model.bodies, &model.bars);
  RigSpec rig = rig_for(job.test, specimen);
  model.loading = build_loading(rig, specimen, model.bodies);
  if (release_gripped_anchors(model.loading, model.bars)) {  // A pull-out's gauges follow the length that is held.
    rig = rig_for(job.test, specimen);
    model.loading = build_loading(rig, specimen, model.bodies);
  }
  set_up_strains(job, specimen, model);
  if (!model.settings.dynamic) refuse_mechanism(rig, specimen, model.bodies, model.loading);
}

SpecimenPreview rehearse(const CompiledJob& job, const SavedMesh& saved, Model& model,
                         const std::function<void()>& set_up) {
  SpecimenPreview specimen = preview_specimen(job, saved);
  if (job.is_mesh_only) return specimen;
  if (!specimen.mesh) {
    build_material_map(job.layout, specimen.bounds);
    for (const ElasticSpec::Mesh& part : job.elastic.meshes)
      specimen.elastic_tets += static_cast<double>(part.mesh.tets.size());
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
