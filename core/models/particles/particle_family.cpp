#include "core/models/particles/particle_family.h"

#include <algorithm>
#include <utility>

#include "common/input_error.h"
#include "core/models/common/bar_spec.h"
#include "core/models/common/elastic_spec.h"
#include "core/models/common/estimate.h"
#include "core/models/common/mix_spec.h"
#include "core/models/common/region_spec.h"
#include "core/models/common/set_up.h"
#include "core/models/common/sieve_spec.h"
#include "core/models/common/step_estimate.h"
#include "core/models/particles/fibre_spec.h"
#include "core/models/particles/ldpm_material.h"
#include "core/output/cell_sizes.h"
#include "core/output/mesh_files.h"
#include "core/output/sieve_report.h"
#include "core/solvers/linear/elastic_constants.h"
#include "spec/overlay.h"

namespace ldpm {
namespace {

void resolve_solver(v1::Solver& solver) {
  if (!solver.has_step_factor()) solver.set_step_factor(SolverSettings().step_factor);
  if (solver.mode() != v1::Solver::MODE_DYNAMIC) solver.set_mode(v1::Solver::MODE_QUASI_STATIC);
}

// With its share of the rest of a step.
double seconds_per_facet_update() {
  const std::string_view set = instruction_set();
  return set == "AVX3" ? 7.5e-9 : set == "AVX2" ? 10e-9 : 22e-9;
}

ElasticConstants constants_of(const ParticleModel& model, const std::vector<Material>& materials) {
  Assembly lattice;
  lattice.elements.push_back(make_facets(model.mesh, model.lattice, materials));
  return measure_elastic_constants(model.mesh, lattice, poisson_ratio_for(materials[0].elastic.alpha));
}

// As if the job's own material filled the specimen.
ElasticConstants plain_constants_of(const ParticleModel& model) {
  return constants_of(model, std::vector(model.materials.size(), model.materials[0]));
}

bool has_young_modulus(v1::JobSpec job) {
  const auto has_it = [](const v1::Material* local) { return local != nullptr && local->has_young_modulus(); };
  return job.material().has_young_modulus() || std::ranges::any_of(local_materials(job), has_it);
}

void lay_out(const EdgeMaterials& edges, ParticleModel& model) {
  std::vector<double> aggregate_stiffness;
  aggregate_stiffness.reserve(model.materials.size());
  for (const Material& material : model.materials) aggregate_stiffness.push_back(material.aggregate_stiffness);
  model.lattice = build_lattice(model.mesh, aggregate_stiffness, edges);
  for (std::size_t node = 0; node < model.lattice.node_count && !model.material_map.is_uniform(); ++node)
    model.lattice.node_materials.push_back(model.material_map.material_at(model.inner_points[node]));
  if (model.random_field) add_random_field(*model.random_field, model.inner_points, model.lattice);
}

void give_parts_constants(ParticleModel& model) {
  if (model.bodies.parts.empty()) return;
  std::vector<ElasticParameters> elastic;
  elastic.reserve(model.materials.size());
  for (const Material& material : model.materials) elastic.push_back(material.elastic);
  adopt_constants(elastic.size() == 1 ? model.constants : plain_constants_of(model), elastic, model.bodies);
}

// It refuses what it can of them without a mesh.
void add_reinforcement(const v1::JobSpec& job, const std::filesystem::path& inputs, const SpecimenPreview& specimen,
                       const Model& model, Needs& needs) {
  if (job.output().mesh_only()) return;
  const bool is_meshed = !model.mesh.tets.empty();
  const Vec3& extent = specimen.extent;
  const double spacing =
      std::cbrt((is_meshed ? volume_of(model.mesh) : extent.x * extent.y * extent.z) / specimen.size.nodes);
  const double beams =
      is_meshed ? static_cast<double>(model.bars.beams.size()) : preview_bars(job, specimen.bounds, spacing);
  needs.lines += beams;
  needs.bytes += 4000 * beams;
  needs.seconds += beams * (4e-4 + 5e-7 * needs.steps);
  if (job.fibres().empty()) return;
  mould_of(job, inputs, model);
  for (const FibreDose& dose : doses_of(job, nullptr)) {
    const double crossings = 1.2 * specimen.size.tets * crossings_per_edge(dose, spacing);
    needs.lines += dose.per_volume() * specimen.size.nodes * spacing * spacing * spacing;
    needs.bytes += 130 * crossings;
    needs.seconds += 4e-6 * specimen.size.tets + 3e-8 * crossings * needs.steps;
  }
}

}  // namespace

void ParticleFamily::resolve(v1::JobSpec& job, const v1::JobSpec& preset) const {
  // An imported mesh brings its own aggregate, which a preset's mix would misdescribe.
  if (!is_imported(job)) *job.mutable_mix() = resolved_mix(job.mix(), preset.mix(), facets().tessellation);
  v1::Material material = preset.material();
  if (const v1::Mix& mix = job.mix(); mix.has_aggregate_cement_ratio()) {
    Keys(mix, "mix").need({"cement", "water_cement_ratio"}, "mix.aggregate_cement_ratio needs it to give the density");
    material.set_density(mix.cement() * (1 + mix.water_cement_ratio() + mix.aggregate_cement_ratio()));
  }
  overlay(material, job.material());
  const v1::Material unresolved = material;
  resolve_material(material, Keys(job.material(), "material"));
  *job.mutable_material() = material;
  resolve_local_materials(job, unresolved, resolver());
  resolve_fibres(job);
  resolve_bars(job);
  if (!job.output().mesh_only()) resolve_solver(*job.mutable_solver());
}

Packing ParticleFamily::packing(const v1::JobSpec& resolved, const std::filesystem::path& inputs) const {
  return {is_imported(resolved) ? Grading() : grading_of(resolved, inputs), facets().tessellation};
}

MaterialResolver ParticleFamily::resolver() const {
  return [this](v1::Material& material, const Keys& given) { resolve_material(material, given); };
}

std::vector<Material> ParticleFamily::materials_for(const v1::JobSpec& resolved, const Mesostructure& mesh,
                                                    const EdgeMaterials& edges) const {
  std::vector<Material> materials;
  for (const v1::Material& whole : whole_materials(resolved, resolver())) {
    const MaterialEdges own{mesh, edges, static_cast<MaterialIndex>(materials.size())};
    within_material(resolved, own.material,
                    [&] { materials.push_back(material_for(whole, own, resolved.solver().elastic())); });
    materials.back().tensile_strength = whole.tensile_strength();
  }
  return materials;
}

EdgeMaterials ParticleFamily::set_up(const v1::JobSpec& resolved, const std::filesystem::path& inputs,
                                     ParticleModel& model) const {
  set_up_test(resolved, inputs, model);
  EdgeMaterials edges(model.mesh, model.inner_points, model.material_map);
  check_coverage(
      model,
      [&](const auto& visit) {
        for (const Tet& tet : model.mesh.tets) {
          for (const auto& ends : kTetEdges) visit(model.inner_points[tet[ends[0]]], model.inner_points[tet[ends[1]]]);
        }
      },
      edges);
  model.materials = materials_for(resolved, model.mesh, edges);
  if (!model.settings.dynamic) return edges;
  for (const Stage& stage : model.loading.stages) {
    if (std::ranges::none_of(stage.actions, [](const Action& action) { return action.gauge.has_value(); })) continue;
    throw InputError::at_key(
        resolved.test().stages().empty() ? "test.control" : "test.stages",
        "asks for control by a gauge, which a dynamic run does not have; remove it or solver.mode");
  }
  return edges;
}

bool ParticleFamily::examine(const v1::JobSpec& resolved, const std::filesystem::path& inputs, const SavedMesh& saved,
                             v1::Validation& verdict) const {
  constexpr double kSolverBytesPerTet = 380;
  constexpr double kSetUpSecondsPerTet = 30e-6;  // with meshing
  const v1::JobSpec job = with_normal_modulus(resolved);
  report_grading(job, inputs, verdict);
  ParticleModel model;
  const SpecimenPreview specimen =
      rehearse(job, inputs, saved, packing(job, inputs), model, [&] { set_up(job, inputs, model); });
  const double tets = specimen.size.tets;
  const double count = facets().per_tet * tets;
  const double steps = estimated_steps(job, specimen);
  const double updates = count * facets().cost * (job.solver().elastic() ? 0.45 : 1) + 2 * specimen.elastic_tets;
  Needs needs{specimen.size.particles,
              specimen.size.nodes,
              count,
              steps,
              estimated_rows(job, specimen),
              facets().bytes * count + kSolverBytesPerTet * tets,
              kSetUpSecondsPerTet * tets + seconds_per_facet_update() * updates * steps};
  add_reinforcement(job, inputs, specimen, model, needs);
  *verdict.mutable_estimate() = estimate_from(needs, specimen, job, inputs);
  return !model.mesh.tets.empty();
}

std::unique_ptr<Model> ParticleFamily::build(v1::JobSpec& resolved, const std::filesystem::path& inputs,
                                             const SavedMesh& saved) const {
  const v1::JobSpec given = std::exchange(resolved, with_normal_modulus(resolved));
  std::unique_ptr<ParticleModel> model = new_model();
  model->mesh = build_specimen(resolved, inputs, saved, packing(resolved, inputs));
  const EdgeMaterials edges = set_up(resolved, inputs, *model);
  lay_out(edges, *model);
  // Its nodes relax, so a specimen is a few percent softer than uniform strain makes it. It is measured again, as it
  // will be when the job is run from its results.
  if (has_young_modulus(given)) {
    const double uniform = given.material().has_young_modulus() ? given.material().young_modulus()
                                                                : young_modulus_for(model->materials[0].elastic);
    resolved = with_normal_modulus(given, uniform / plain_constants_of(*model).young_modulus);
    model->materials = materials_for(resolved, model->mesh, edges);
  }
  model->constants = constants_of(*model, model->materials);
  give_parts_constants(*model);
  if (!model->strains.empty()) add_imposed_strains(model->strains, model->inner_points, model->lattice);
  model->regions = build_regions(resolved, model->lattice.node_count, model->bodies, model->bars, model->loading);
  if (const std::vector<FibreDose> doses = doses_of(resolved, &model->material_map); !doses.empty()) {
    model->fibres = build_fibre_net(model->mesh, model->lattice, model->materials, doses,
                                    mould_of(resolved, inputs, *model), resolved.seed());
  }
  return model;
}

MeshReport ParticleFamily::mesh(const v1::JobSpec& resolved, const std::filesystem::path& inputs,
                                const SavedMesh& saved) const {
  const Packing target = packing(resolved, inputs);
  const auto mesh = std::make_shared<const Mesostructure>(build_specimen(resolved, inputs, saved, target));
  return {{{"volume_mm3", volume_of(*mesh)},
           {"particle_volume_fraction", retained_volume(*mesh, 0) / volume_of(*mesh)},
           {"particles", aggregate_count(*mesh)},
           {"nodes", mesh->positions.size()},
           {"tets", mesh->tets.size()},
           {"facets", 12 * mesh->tets.size()}},
          [=](const std::filesystem::path& results, Summary& summary) {
            write_sieve_report(results, resolved.name(), *mesh,
                               is_imported(resolved) ? std::nullopt : std::optional(target.grading));
            write_cell_sizes(results, *mesh, summary);
            write_mesh_data(results, *mesh);
          },
          [=](const std::filesystem::path& results) { write_mesh_grids(results, *mesh); }};
}

const char* ParticleFamily::coarsening_advice(const v1::JobSpec& resolved) const {
  return resolved.mix().sizes().empty() ? "use a smaller specimen or a larger mix.min_size"
                                        : "use a smaller specimen, or drop the finest of mix.sizes";
}

}  // namespace ldpm
