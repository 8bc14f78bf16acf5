#include "core/compile/law_keys.h"

#include <fmt/core.h>
#include <algorithm>
#include <cmath>

#include "core/models/model_family.h"

namespace ldpm {
namespace {

constexpr const char* kOrPreset = "give it, or a preset such as \"concrete-benchmark\"";

// Those that have no alternative and no default.
const Keys::Names kLdpmKeys = {
    "density",           "shear_strength_ratio",      "softening_exponent", "hardening_ratio",
    "rehardening_onset", "deviatoric_threshold",      "deviatoric_damage",  "initial_friction",
    "final_friction",    "friction_transition_stress"};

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

void resolve_ldpm_material(v1::Material& material, const Keys& given) {
  given.not_both("normal_modulus", "young_modulus");
  given.not_both("alpha", "poisson_ratio");
  given.not_both("characteristic_length", "fracture_energy");
  convert_alternatives(material);
  given.not_both("compressive_yield_stress", "crushing_ratio");
  Keys(material, "material").need(kLdpmKeys, kOrPreset);
  if (!material.has_crushing_ratio()) Keys(material, "material").need({"compressive_yield_stress"}, kOrPreset);
  // The values that give the law as it was first published.
  material.set_residual_hardening_ratio(material.residual_hardening_ratio());
  material.set_volumetric_offset(material.volumetric_offset());
  material.set_deviatoric_coupling(material.deviatoric_coupling());
  material.set_unloading_factor(material.unloading_factor());
  if (!material.has_densification_ratio()) material.set_densification_ratio(1);
}

template <class Parameters>
Parameters ldpm_parameters(const v1::Material& resolved) {
  const double modulus = resolved.normal_modulus();
  return {.elastic = {modulus, resolved.alpha()},
          .fracture = {.tensile_strength = resolved.tensile_strength(),
                       .shear_strength = resolved.shear_strength_ratio() * resolved.tensile_strength(),
                       .characteristic_length = resolved.characteristic_length(),
                       .softening_exponent = resolved.softening_exponent(),
                       .unloading_factor = resolved.unloading_factor()},
          .compaction = {.yield_stress = crushing_stress_of(resolved),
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

void resolve_concrete_material(v1::Material& material, const Keys& given) {
  resolve_ldpm_material(material, given);
  if (material.cohesion_length() > 0)
    Keys(material, "material").need({"cohesion_confinement"}, "material.cohesion_length needs it");
  for (const auto& [key, value] :
       {std::pair("softening_tail", material.softening_tail()), {"crack_friction", material.crack_friction()}}) {
    if (value > 0 && material.cohesion_length() == 0)
      Keys(material, "material").refuse(key, "needs a cohesion_length above 0; give one, or set it to 0");
  }
}

ConcreteParameters concrete_parameters(const v1::Material& resolved) {
  auto concrete = ldpm_parameters<ConcreteParameters>(resolved);
  if (resolved.cohesion_length() > 0)
    concrete.cohesion = {resolved.cohesion_length(), resolved.cohesion_confinement(), resolved.softening_tail(),
                         resolved.crack_friction()};
  return concrete;
}

void resolve_rock_material(v1::Material& material, const Keys& given) {
  resolve_ldpm_material(material, given);
  Keys(material, "material")
      .need({"fissure_closure", "fissure_opening", "rehardening_coefficient"}, "granular rock needs it");
}

RockParameters rock_parameters(const v1::Material& resolved) {
  auto rock = ldpm_parameters<RockParameters>(resolved);
  rock.compaction.rehardening_coefficient = resolved.rehardening_coefficient();
  rock.fissure_closure = resolved.fissure_closure();
  rock.fissure_opening = resolved.fissure_opening();
  return rock;
}

ConfinementShearParameters strut_parameters(const v1::Material& resolved) {
  return {.elastic = {resolved.normal_modulus(), resolved.alpha()},
          .tensile_strength = resolved.tensile_strength(),
          .shear_strength = resolved.shear_strength_ratio() * resolved.tensile_strength(),
          .crushing_strength = resolved.compressive_yield_stress(),
          .tensile_energy = resolved.fracture_energy(),
          .shear_energy = resolved.shear_energy_ratio() * resolved.fracture_energy(),
          .asymptote_slope = resolved.asymptote_slope(),
          .cap_aspect = resolved.cap_aspect(),
          .hardening = resolved.hardening_ratio() * resolved.normal_modulus(),
          .hardening_exponent = resolved.hardening_exponent(),
          .confinement_strain = resolved.confinement_strain()};
}

void resolve_strut_material(v1::Material& material, const Keys& /*given*/) {
  if (material.has_poisson_ratio()) material.set_alpha(alpha_for(material.poisson_ratio()));
  material.clear_poisson_ratio();
  const bool is_static = material.law() == v1::Material::LAW_VORONOI_DAMAGE;
  const std::string remedy =
      fmt::format("give it, or the preset \"{}\"", is_static ? "voronoi-concrete" : "csl-ballatore");
  const Keys all(material, "material");
  all.need(
      {"normal_modulus", "alpha", "tensile_strength", "shear_strength_ratio", "fracture_energy", "shear_energy_ratio",
       "compressive_yield_stress", "hardening_ratio", "hardening_exponent", "asymptote_slope", "cap_aspect"},
      remedy);
  if (!is_static) all.need({"density", "aggregate_modulus_ratio", "confinement_strain"}, remedy);

  const ConfinementShearParameters parameters = strut_parameters(material);
  if (parameters.shear_strength < parameters.asymptote_slope * parameters.tensile_strength) {
    all.refuse("asymptote_slope", "must be below material.shear_strength_ratio, or no hyperbola fits");
  }
  constexpr double kCapMargin = 1.01;  // so that the cap and the hyperbola meet at an angle
  const double least =
      std::max(parameters.tensile_strength, parameters.shear_strength / std::sqrt(parameters.cap_aspect));
  if (parameters.crushing_strength <= kCapMargin * least) {
    all.refuse("compressive_yield_stress",
               fmt::format("puts the cap inside the tensile or shear strength; raise it above {:.4g} MPa",
                           kCapMargin * least));
  }
}

template <auto kParameters>
LawParameters any_parameters(const v1::Material& resolved) {
  return kParameters(resolved);
}

}  // namespace

bool is_whole_concrete(const v1::Material& material) {
  const Keys keys(material, "material");
  const auto either = [&](const char* first, const char* second) { return keys.has(first) || keys.has(second); };
  return std::ranges::all_of(kLdpmKeys, [&](std::string_view key) { return keys.has(key); }) &&
         keys.has("tensile_strength") && either("normal_modulus", "young_modulus") &&
         either("alpha", "poisson_ratio") && either("characteristic_length", "fracture_energy") &&
         either("compressive_yield_stress", "crushing_ratio");
}

double crushing_stress_of(const v1::Material& resolved) {
  if (!resolved.has_crushing_ratio()) return resolved.compressive_yield_stress();
  return resolved.crushing_ratio() * resolved.shear_strength_ratio() * resolved.tensile_strength();
}

void convert_fracture_energy(v1::Material& material) {
  if (!material.has_fracture_energy()) return;
  material.set_characteristic_length(2 * material.normal_modulus() * material.fracture_energy() /
                                     (material.tensile_strength() * material.tensile_strength()));
  material.clear_fracture_energy();
}

const LawKeys& keys_of(v1::Material::Law law) {
  static const std::array<LawKeys, 4> kLaws = {
      {{v1::Material::LAW_CONCRETE, concrete_family(), Tessellation::kFacets, resolve_concrete_material,
        any_parameters<concrete_parameters>},
       {v1::Material::LAW_GRANULAR_ROCK, rock_family(), Tessellation::kFacets, resolve_rock_material,
        any_parameters<rock_parameters>},
       {v1::Material::LAW_CONFINEMENT_SHEAR, strut_family(), Tessellation::kStruts, resolve_strut_material,
        any_parameters<strut_parameters>},
       {v1::Material::LAW_VORONOI_DAMAGE, voronoi_family(), Tessellation::kCarrier, resolve_strut_material,
        any_parameters<strut_parameters>}}};
  const auto* found = std::ranges::find(kLaws, law, &LawKeys::law);
  return found != kLaws.end() ? *found : kLaws[0];
}

}  // namespace ldpm
