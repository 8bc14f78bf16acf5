#include "core/models/common/set_up.h"

#include "core/geometry/regions/edge_materials.h"
#include "core/loading/build_loading.h"
#include "core/loading/rig/mechanism.h"
#include "core/models/common/bars.h"
#include "core/models/common/elastic_parts.h"
#include "core/models/common/regions.h"
#include "core/models/common/strains.h"

namespace ldpm {

// Gives the model, or its whole, the bars and the loading.
template <class Target>
static RigSpec rig_up(const CompiledJob& job, const MaterialMap& map, Target& target) {
  target.bars = build_bars(job.bars, target.mesh, target.bodies, job.specimen.symmetry);
  const Specimen specimen(target.mesh, target.bodies, &target.bars);
  RigSpec rig;
  const auto build = [&] {
    rig = rig_for(job.test, specimen);
    rig.density_at = [&](const Vec3& point) { return job.materials[map.material_at(point)].density; };
    target.loading = build_loading(rig, specimen, target.bodies);
  };
  build();
  if (release_gripped_anchors(target.loading, target.bars))
    build();  // A pull-out's gauges follow the length that is held.
  return rig;
}

static RigSpec rig_up_whole(const CompiledJob& job, Model& model) {
  const auto whole = std::make_shared<Whole>(mirror_solid(job.specimen.symmetry, model.mesh, model.bodies));
  RigSpec rig = rig_up(job, model.material_map, *whole);
  const std::size_t nodes = joint_positions(model.mesh, model.bodies).size();
  model.bars = fold_bars(*whole, nodes);
  model.loading = fold_loading(*whole, rig, nodes + model.bars.body_count());
  model.whole = whole;
  return rig;
}

// A cell that has come loose may spin, and its angles then jump at each half turn. So it bears on a platen by its node.
static void bear_on_nodes(std::size_t cells, Loading& loading) {
  const auto is_turn = [&](const Term& term) {
    return term.index < dof_of(cells, 0) && term.index % kDofsPerBody >= 3;
  };
  for (Bearing& bearing : loading.bearings) {
    for (BearingPoint& point : bearing.points) {
      std::erase_if(point.squeeze, is_turn);
      for (Pattern& slide : point.slide) std::erase_if(slide, is_turn);
    }
  }
}

void set_up_test(const CompiledJob& job, Model& model) {
  const Symmetry& symmetry = job.specimen.symmetry;
  const Bounds part = bounds_of(model.mesh.positions);
  model.settings = job.solver;
  model.ageing = job.ageing;
  model.material_map = build_material_map(
      job.layout, bounds_of(std::array{part.low, part.high, symmetry.mirrored(part.low, symmetry.planes)}));
  model.random_field = job.layout.random_field;
  model.bodies = build_elastic_bodies(job, model.mesh, model.material_map);
  if (!model.material_map.is_uniform() || model.random_field || !job.test.own.strains.empty())
    model.inner_points = inner_points(model.mesh, model.bodies);
  const RigSpec rig = symmetry.planes != 0 ? rig_up_whole(job, model) : rig_up(job, model.material_map, model);
  const Specimen specimen = model.whole_specimen();
  set_up_strains(job, specimen, model);
  if (job.ageing) {
    // A specimen that shrinks freely stores nothing.
    constexpr double kLeastStrain = 1e-5;
    const double least = job.ageing->law.modulus * kLeastStrain * kLeastStrain * volume_of(model.mesh) / 2;
    model.settings.least_energy = std::max(model.settings.least_energy, least);
    // The job lists no duration for the release of its bars or for its weight.
    for (Stage& stage : model.loading.stages) stage.duration = stage.is_implied() ? 0 : stage.duration;
  }
  if (model.settings.dynamic && model.settings.has_finite_rotations)
    bear_on_nodes(model.mesh.positions.size(), model.loading);
  if (model.settings.dynamic) return;
  refuse_mechanism(rig, specimen, model.whole ? model.whole->bodies : model.bodies,
                   model.whole ? model.whole->loading : model.loading);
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
  specimen.extent = model.whole_specimen().size();
  for (const ElasticPart& part : model.bodies.parts) specimen.elastic_tets += static_cast<double>(part.tets.size());
  return specimen;
}

}  // namespace ldpm
