#include "core/models/particles/particle_family.h"

#include <algorithm>

#include "core/models/common/bars.h"
#include "core/models/common/elastic_parts.h"
#include "core/models/common/regions.h"
#include "core/models/common/set_up.h"
#include "core/models/common/step_estimate.h"
#include "core/models/particles/mould.h"
#include "core/output/cell_sizes.h"
#include "core/output/mesh_files.h"
#include "core/output/sieve_report.h"
#include "core/solvers/linear/elastic_constants.h"

namespace ldpm {
namespace {

// With its share of the rest of a step.
double seconds_per_facet_update() {
  const std::string_view set = instruction_set();
  return set == "AVX3" ? 7.5e-9 : set == "AVX2" ? 10e-9 : 22e-9;
}

// What a step costs, over one with every edge awake.
double share_of_step(const CompiledJob& job) {
  constexpr double kAsleep = 0.2;
  constexpr double kOneCrack = 0.33;
  constexpr double kManyCracks = 0.5;
  if (job.is_elastic || job.is_mesh_only) return kAsleep;
  const Spread spread = job.test.kind->spread;
  if (!std::holds_alternative<ConcreteParameters>(job.materials[0].law) || spread == Spread::kCrushed ||
      spread == Spread::kCompacted)
    return 1;
  const bool has_one_crack = spread == Spread::kAroundBar ||
                             (spread == Spread::kMainCrack && !job.solver.is_reinforced && !job.test.kind->is_custom());
  return has_one_crack ? kOneCrack : kManyCracks;
}

// Likewise of the memory. Too little could end a run, so only a plain beam is trusted to stay mostly asleep.
double share_of_memory(const CompiledJob& job, double nodes) {
  constexpr double kAsleep = 0.45;
  constexpr double kBandWidth = 12;  // in node spacings, of what a crack wakes
  constexpr double kMember = 1.2;    // Its packed edges have copies of their geometry.
  if (job.is_mesh_only) return kAsleep;
  if (!job.bars.empty()) return kMember;
  const bool is_plain_beam = job.test.kind->on_rollers && job.fibres.empty() && job.test.own.strains.empty() &&
                             std::holds_alternative<ConcreteParameters>(job.materials[0].law);
  return job.is_elastic || is_plain_beam ? std::lerp(kAsleep, 1, std::min(1.0, kBandWidth / std::cbrt(nodes))) : 1;
}

// A thin lattice is stiffer across its thickness, so a member that is to have a given modulus has it along its length.
ElasticConstants constants_of(const CompiledJob& job, const ParticleModel& model,
                              const std::vector<Material>& materials) {
  Assembly lattice;
  lattice.add(make_facets(model.mesh, model.lattice, materials));
  return measure_elastic_constants(model.mesh, lattice, poisson_ratio_for(materials[0].elastic.alpha),
                                   job.stiffened_materials && job.test.kind->bends() ? 0 : 2, model.symmetry());
}

// As if the job's own material filled the specimen.
ElasticConstants plain_constants_of(const CompiledJob& job, const ParticleModel& model) {
  return constants_of(job, model, std::vector(model.materials.size(), model.materials[0]));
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

void give_parts_constants(const CompiledJob& job, ParticleModel& model) {
  if (model.bodies.parts.empty()) return;
  std::vector<ElasticParameters> elastic;
  elastic.reserve(model.materials.size());
  for (const Material& material : model.materials) elastic.push_back(material.elastic);
  adopt_constants(elastic.size() == 1 ? model.constants : plain_constants_of(job, model), elastic, model.bodies);
}

// It refuses what it can of them without a mesh.
void add_reinforcement(const CompiledJob& job, const SpecimenPreview& specimen, const Model& model, Needs& needs) {
  constexpr double kBytesPerBeam = 4000;
  constexpr double kSetUpSecondsPerBeam = 2e-4;
  constexpr double kSecondsPerBeamAndStep = 5e-7;
  constexpr double kEdgesPerTet = 1.2;
  constexpr double kBytesPerCrossing = 150;
  constexpr double kFibreSetUpSecondsPerTet = 4e-6;
  constexpr double kSecondsPerCrossingAndStep = 5e-9;
  const bool is_meshed = !model.mesh.tets.empty();
  const Vec3& extent = specimen.extent;
  const double spacing =
      std::cbrt((is_meshed ? volume_of(model.mesh) : extent.x * extent.y * extent.z) / specimen.size.nodes);
  const double beams =
      is_meshed ? static_cast<double>(model.bars.beams.size()) : preview_bars(job.bars, specimen.bounds, spacing);
  needs.lines += beams;
  needs.bytes += kBytesPerBeam * beams;
  needs.seconds += beams * (kSetUpSecondsPerBeam + kSecondsPerBeamAndStep * needs.steps);
  if (job.fibres.empty()) return;
  mould_of(job, model);
  for (const FibreDose& dose : doses_of(job, nullptr)) {
    const double crossings = kEdgesPerTet * specimen.size.tets * crossings_per_edge(dose, spacing);
    needs.lines += dose.per_volume() * specimen.size.nodes * spacing * spacing * spacing;
    needs.bytes += kBytesPerCrossing * crossings;
    needs.seconds +=
        kFibreSetUpSecondsPerTet * specimen.size.tets + kSecondsPerCrossingAndStep * crossings * needs.steps;
  }
}

}  // namespace

std::vector<Material> ParticleFamily::materials_for(std::span<const MaterialSpec> specs, bool is_elastic,
                                                    const Mesostructure& mesh, const EdgeMaterials& edges) const {
  std::vector<Material> materials;
  for (const MaterialSpec& spec : specs) {
    const MaterialEdges own{mesh, edges, static_cast<MaterialIndex>(materials.size())};
    Material& material = materials.emplace_back(elastic_material(spec.elastic, spec.density));
    material.tensile_strength = spec.tensile_strength;
    if (spec.aggregate_stiffness > 0) material.aggregate_stiffness = spec.aggregate_stiffness;
    if (!is_elastic) add_law(spec, own, material);
  }
  return materials;
}

EdgeMaterials ParticleFamily::set_up(const CompiledJob& job, ParticleModel& model) const {
  set_up_test(job, model);
  EdgeMaterials edges(model.mesh, model.inner_points, model.material_map);
  check_coverage(
      model,
      [&](const auto& visit) {
        const Symmetry symmetry = model.symmetry();
        for (const Flips flips : symmetry.flips()) {
          const auto point = [&](NodeIndex node) { return symmetry.mirrored(model.inner_points[node], flips); };
          for (const Tet& tet : model.mesh.tets) {
            for (const auto& ends : kTetEdges) visit(point(tet[ends[0]]), point(tet[ends[1]]));
          }
        }
      },
      edges);
  model.materials = materials_for(job.materials, job.is_elastic, model.mesh, edges);
  if (!model.settings.dynamic) return edges;
  for (const Stage& stage : model.loading.stages) {
    if (std::ranges::none_of(stage.actions, [](const Action& action) { return action.gauge.has_value(); })) continue;
    throw InputError::at_key(
        job.test.own.has_own_stages ? "test.stages" : "test.control",
        "asks for control by a gauge, which a dynamic run does not have; remove it or solver.mode");
  }
  return edges;
}

Estimate ParticleFamily::examine(const CompiledJob& job, const SavedMesh& saved) const {
  constexpr double kSolverBytesPerTet = 380;
  constexpr double kSetUpSecondsPerTet = 18e-6;  // with meshing
  constexpr double kCostOfElasticTet = 2;
  constexpr double kCostOfFiniteRotations = 1.5;
  ParticleModel model;
  const SpecimenPreview specimen = rehearse(job, saved, model, [&] { set_up(job, model); });
  const double tets = specimen.size.tets;
  const double count = facets().per_tet * tets;
  const RunLength length = estimated_length(job, specimen);
  const double updates =
      count * facets().cost * share_of_step(job) * (job.solver.has_finite_rotations ? kCostOfFiniteRotations : 1) +
      kCostOfElasticTet * specimen.elastic_tets;
  Needs needs{.particles = specimen.size.particles,
              .nodes = specimen.size.nodes,
              .facets = count,
              .steps = length.steps,
              .rows = length.rows,
              .bytes = share_of_memory(job, specimen.size.nodes) * (facets().bytes * count + kSolverBytesPerTet * tets),
              .seconds = kSetUpSecondsPerTet * tets + seconds_per_facet_update() * updates * length.steps,
              .duration = length.duration};
  constexpr double kAgeingBytesPerTet = 620;
  if (job.ageing) needs.bytes += kAgeingBytesPerTet * tets;
  add_reinforcement(job, specimen, model, needs);
  return estimate_from(needs, specimen, job);
}

std::unique_ptr<Model> ParticleFamily::build(const CompiledJob& job, const SavedMesh& saved) const {
  std::unique_ptr<ParticleModel> model = new_model();
  model->mesh = build_specimen(job, saved);
  const EdgeMaterials edges = set_up(job, *model);
  lay_out(edges, *model);
  // Its nodes relax, so a specimen is a few percent softer than uniform strain makes it. It is measured again, as it
  // will be when the job is run from its results.
  if (job.stiffened_materials) {
    const double uniform = job.young_modulus.value_or(young_modulus_for(model->materials[0].elastic));
    model->stiffening = uniform / plain_constants_of(job, *model).young_modulus;
    model->materials = materials_for(job.stiffened_materials(model->stiffening), job.is_elastic, model->mesh, edges);
  }
  model->constants = constants_of(job, *model, model->materials);
  give_parts_constants(job, *model);
  if (!model->strains.empty()) add_imposed_strains(model->strains, model->inner_points, model->lattice);
  model->regions =
      build_regions(job.elastic.condensation, model->lattice.node_count, model->bodies, model->bars, model->loading);
  if (const std::vector<FibreDose> doses = doses_of(job, &model->material_map); !doses.empty())
    model->fibres =
        build_fibre_net(model->mesh, model->lattice, model->materials, doses, mould_of(job, *model), job.seed);
  return model;
}

MeshReport ParticleFamily::mesh(const CompiledJob& job, const SavedMesh& saved) const {
  const auto mesh = std::make_shared<const Mesostructure>(build_specimen(job, saved));
  const std::optional<Grading> target = job.specimen.shape ? std::optional(job.specimen.grading) : std::nullopt;
  return {{{"volume_mm3", volume_of(*mesh)},
           {"particle_volume_fraction", retained_volume(*mesh, 0) / volume_of(*mesh)},
           {"particles", aggregate_count(*mesh)},
           {"nodes", mesh->positions.size()},
           {"tets", mesh->tets.size()},
           {"facets", 12 * mesh->tets.size()}},
          [=, name = job.name](const std::filesystem::path& results, Summary& summary) {
            write_sieve_report(results, name, *mesh, target);
            write_cell_sizes(results, *mesh, summary);
            write_mesh_data(results, *mesh);
          },
          [=](const std::filesystem::path& results) { write_mesh_grids(results, *mesh); }};
}

}  // namespace ldpm
