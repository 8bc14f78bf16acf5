#include "core/models/particles/ldpm_material.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/input_error.h"
#include "core/geometry/cells/tessellation.h"
#include "core/models/struts/strut_spec.h"
#include "ldpm/v1/job.pb.h"

namespace ldpm {
namespace {

constexpr const char* kOrPreset = "give it, or a preset such as \"concrete-benchmark\"";

void convert_fracture_energy(v1::Material& material) {
  if (!material.has_fracture_energy()) return;
  material.set_characteristic_length(2 * material.normal_modulus() * material.fracture_energy() /
                                     (material.tensile_strength() * material.tensile_strength()));
  material.clear_fracture_energy();
}

// E, ν and Gt outrank what a preset gives for E0, α and ℓt. E, and Gt with it, can be converted only once there is a
// mesh.
void convert_alternatives(v1::Material& material) {
  const Keys keys(material, "material");
  if (material.has_poisson_ratio()) material.set_alpha(alpha_for(material.poisson_ratio()));
  material.clear_poisson_ratio();
  keys.need({"alpha", "tensile_strength"}, kOrPreset);
  material.has_fracture_energy() ? material.clear_characteristic_length()
                                 : keys.need({"characteristic_length"}, kOrPreset);
  if (material.has_young_modulus()) return material.clear_normal_modulus();
  keys.need({"normal_modulus"}, kOrPreset);
  convert_fracture_energy(material);
}

void resolve_law(v1::Material& material, const Keys& given) {
  for (const char* key : {"aggregate_modulus_ratio", "shear_energy_ratio", "asymptote_slope", "cap_aspect",
                          "hardening_exponent", "confinement_strain"}) {
    if (given.has(key)) given.refuse(key, "applies only with law = \"confinement-shear\"; remove it");
    material.GetReflection()->ClearField(&material, material.GetDescriptor()->FindFieldByName(key));
  }
  if (material.law() == v1::Material::LAW_GRANULAR_ROCK) {
    if (given.has("deviatoric_coupling"))
      given.refuse("deviatoric_coupling", "does not apply to granular rock; remove it");
    material.clear_deviatoric_coupling();
    Keys(material, "material")
        .need({"fissure_closure", "fissure_opening", "rehardening_coefficient"}, "granular rock needs it");
    return;
  }
  for (const char* key : {"fissure_closure", "fissure_opening", "rehardening_coefficient"}) {
    if (given.has(key)) given.refuse(key, "applies only with law = \"granular-rock\"; remove it");
  }
  material.set_law(v1::Material::LAW_CONCRETE);
  material.set_deviatoric_coupling(material.deviatoric_coupling());
  material.clear_fissure_closure();
  material.clear_fissure_opening();
  material.clear_rehardening_coefficient();
}

double longest_edge(const Mesostructure& mesh) {
  double longest = 0;
  for (const Tet& tet : mesh.tets) {
    for (const auto& [i, j] : kTetEdges)
      longest = std::max(longest, norm(mesh.positions[tet[i]] - mesh.positions[tet[j]]));
  }
  return longest;
}

}  // namespace

void resolve_material(v1::JobSpec& job, const v1::Material& preset) {
  const Keys given(job.material(), "material");
  given.not_both("normal_modulus", "young_modulus");
  given.not_both("alpha", "poisson_ratio");
  given.not_both("characteristic_length", "fracture_energy");

  v1::Material material = preset;
  const v1::Mix& mix = job.mix();
  if (mix.has_aggregate_cement_ratio()) {
    Keys(mix, "mix").need({"cement", "water_cement_ratio"}, "mix.aggregate_cement_ratio needs it to give the density");
    material.set_density(mix.cement() * (1 + mix.water_cement_ratio() + mix.aggregate_cement_ratio()));
  }
  material.MergeFrom(job.material());
  if (material.law() == v1::Material::LAW_CONFINEMENT_SHEAR || material.law() == v1::Material::LAW_VORONOI_DAMAGE) {
    resolve_strut_material(material, given);
    *job.mutable_material() = material;
    return;
  }
  convert_alternatives(material);
  Keys(material, "material")
      .need({"density", "shear_strength_ratio", "softening_exponent", "compressive_yield_stress", "hardening_ratio",
             "rehardening_onset", "deviatoric_threshold", "deviatoric_damage", "initial_friction", "final_friction",
             "friction_transition_stress"},
            kOrPreset);
  // The values that give the law as it was first published.
  material.set_residual_hardening_ratio(material.residual_hardening_ratio());
  material.set_volumetric_offset(material.volumetric_offset());
  material.set_unloading_factor(material.unloading_factor());
  if (!material.has_densification_ratio()) material.set_densification_ratio(1);
  resolve_law(material, given);
  *job.mutable_material() = material;
}

v1::JobSpec with_normal_modulus(const v1::JobSpec& resolved, double stiffening) {
  v1::JobSpec job = resolved;
  v1::Material& material = *job.mutable_material();
  if (!material.has_young_modulus()) return job;
  material.set_normal_modulus(stiffening * normal_modulus_for(material.young_modulus(), material.alpha()));
  material.clear_young_modulus();
  convert_fracture_energy(material);
  return job;
}

ConcreteParameters concrete_parameters(const v1::Material& resolved) {
  const double modulus = resolved.normal_modulus();
  return {.elastic = {modulus, resolved.alpha()},
          .fracture = {.tensile_strength = resolved.tensile_strength(),
                       .shear_strength = resolved.shear_strength_ratio() * resolved.tensile_strength(),
                       .characteristic_length = resolved.characteristic_length(),
                       .softening_exponent = resolved.softening_exponent(),
                       .unloading_factor = resolved.unloading_factor()},
          .compaction = {.yield_stress = resolved.compressive_yield_stress(),
                         .hardening = resolved.hardening_ratio() * modulus,
                         .residual_hardening = resolved.residual_hardening_ratio() * modulus,
                         .rehardening_onset = resolved.rehardening_onset(),
                         .deviatoric_threshold = resolved.deviatoric_threshold(),
                         .deviatoric_damage = resolved.deviatoric_damage(),
                         .volumetric_offset = resolved.volumetric_offset(),
                         .deviatoric_coupling = resolved.deviatoric_coupling(),
                         .densified_modulus = resolved.densification_ratio() * modulus},
          .friction = {.initial = resolved.initial_friction(),
                       .final = resolved.final_friction(),
                       .transition_stress = resolved.friction_transition_stress()}};
}

RockParameters rock_parameters(const v1::Material& resolved) {
  RockParameters rock{concrete_parameters(resolved), resolved.fissure_closure(), resolved.fissure_opening()};
  rock.compaction.rehardening_coefficient = resolved.rehardening_coefficient();
  return rock;
}

Material build_material(const v1::JobSpec& resolved, const Mesostructure& mesh) {
  if (resolved.material().law() == v1::Material::LAW_CONFINEMENT_SHEAR) return build_strut_material(resolved, mesh);
  const ConcreteParameters parameters = concrete_parameters(resolved.material());
  if (resolved.solver().elastic()) return elastic_material(parameters.elastic, resolved.material().density());
  const double edge = longest_edge(mesh);
  // The margin keeps ℓt − ℓ positive in the kernel's single precision.
  if (edge * (1 + 1e-6) >= parameters.fracture.characteristic_length) {
    throw InputError::at_key(
        "material.characteristic_length",
        fmt::format("is {:.4g} mm, but the mesh has an edge of {:.4g} mm, whose facets would snap back; raise it (or "
                    "material.fracture_energy), or use finer aggregate",
                    parameters.fracture.characteristic_length, edge));
  }
  const v1::Material& material = resolved.material();
  if (material.law() != v1::Material::LAW_GRANULAR_ROCK) return material_of(parameters, material.density());
  Material rock = material_of(rock_parameters(material), material.density());
  // Its curve first bends where the fissures close, and the loading must start slowly enough to trace that.
  if (material.fissure_opening() > 0) {
    rock.crushing_strain =
        std::clamp(material.fissure_opening() / edge, rock.crushing_strain / 20, rock.crushing_strain);
  }
  return rock;
}

}  // namespace ldpm
