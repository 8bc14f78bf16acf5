#include <fmt/format.h>
#include <algorithm>

#include "common/text.h"
#include "core/compile/law_keys.h"
#include "core/compile/tables.h"
#include "core/models/concrete/datasheet.h"
#include "spec/overlay.h"

namespace ldpm {
namespace {

// The keys that all concretes of a datasheet share. They were optimised at 38 MPa; see docs/datasheet.md.
v1::Material shared_material() {
  v1::Material material;
  material.set_law(v1::Material::LAW_CONCRETE);
  material.set_density(2400);
  material.set_alpha(0.25);
  material.set_softening_exponent(0.2);
  material.set_hardening_ratio(0.17);
  material.set_residual_hardening_ratio(0.1);
  material.set_rehardening_onset(2);
  material.set_deviatoric_threshold(10);
  material.set_deviatoric_damage(5);
  material.set_volumetric_offset(0.1);
  material.set_deviatoric_coupling(0.04);
  material.set_initial_friction(0.07);
  material.set_final_friction(0);
  material.set_friction_transition_stress(600);
  material.set_cohesion_confinement(0.005);
  return material;
}

Datasheet datasheet_of(const v1::JobSpec& job) {
  const v1::Datasheet& sheet = job.datasheet();
  v1::Material elastic = shared_material();
  if (sheet.has_young_modulus()) elastic.set_young_modulus(sheet.young_modulus());
  if (sheet.has_poisson_ratio()) elastic.set_poisson_ratio(sheet.poisson_ratio());
  overlay(elastic, job.material());
  if (elastic.has_poisson_ratio()) elastic.set_alpha(alpha_for(elastic.poisson_ratio()));
  if (elastic.has_normal_modulus())
    elastic.set_young_modulus(young_modulus_for({elastic.normal_modulus(), elastic.alpha()}));
  return {given_or_none(sheet.has_compressive_strength(), sheet.compressive_strength()),
          given_or_none(sheet.has_cube_strength(), sheet.cube_strength()),
          given_or_none(elastic.has_young_modulus(), elastic.young_modulus()),
          given_or_none(sheet.has_tensile_strength(), sheet.tensile_strength()),
          given_or_none(sheet.has_splitting_strength(), sheet.splitting_strength()),
          given_or_none(sheet.has_fracture_energy(), sheet.fracture_energy()),
          elastic.alpha()};
}

ParticleStatistics particles_in(const v1::JobSpec& job, const std::filesystem::path& inputs) {
  Notices unused;  // Compiling the job gives them again.
  if (!is_imported(job)) {
    std::vector<std::string> notes;
    const Grading grading = compile_mix(job.mix(), inputs, notes, unused);
    check_grading(grading);
    return statistics_of(grading);
  }
  const Mesostructure mesh = compile_specimen(job, inputs, Tessellation::kFacets, unused).imported;
  if (aggregate_count(mesh) == 0)
    throw InputError::at_key("specimen.mesh", "has no aggregate for the datasheet to go by; give a [material]");
  return statistics_of(mesh);
}

// The job in a run's results repeats the values of its datasheet, which is no change.
std::optional<Notice> override_of(const v1::Material& derived, const v1::Material& given) {
  constexpr double kLeeway = 0.02;
  constexpr double kLengthLeeway = 0.1;  // It follows E, which that job gives only by way of E0.
  const double cohesion = derived.tensile_strength() * derived.shear_strength_ratio();
  const std::tuple<const char*, double, double> strengths[] = {
      {"tensile_strength", given.tensile_strength(), derived.tensile_strength()},
      {"characteristic_length", given.characteristic_length(), derived.characteristic_length()},
      {"fracture_energy", given.fracture_energy(),
       derived.characteristic_length() * derived.tensile_strength() * derived.tensile_strength() /
           (2 * normal_modulus_for(derived.young_modulus(), derived.alpha()))},
      {"shear_strength_ratio", given.shear_strength_ratio(), derived.shear_strength_ratio()},
      {"crushing_ratio", given.crushing_ratio(), derived.crushing_ratio()},
      {"compressive_yield_stress", given.compressive_yield_stress(), derived.crushing_ratio() * cohesion}};
  for (const auto& [key, value, expected] : strengths) {
    const double leeway = std::string_view(key) == "characteristic_length" ? kLengthLeeway : kLeeway;
    if (value == 0 || std::abs(value / expected - 1) <= leeway) continue;
    return Notice{
        "datasheet-overridden", child_key("material", key),
        fmt::format("material.{} is {:.4g} where the datasheet or class gives {:.4g}, so the concrete does not "
                    "have its figures; remove it, and give them in [datasheet]. Parameters for a class of "
                    "release 0.2 need its old preset, such as \"C30/37-v1\"",
                    key, value, expected)};
  }
  return std::nullopt;
}

Notices doubts_about(const DatasheetConcrete& concrete) {
  constexpr double kWeakest = 14.5;  // MPa
  constexpr double kStrongest = 101;
  constexpr double kMostEnergyShare = 1.15;
  if (concrete.energy_share > kMostEnergyShare) {
    return {
        {"datasheet-range", "mix",
         fmt::format("the aggregate is too coarse for so brittle a concrete, so the fracture energy comes out about "
                     "{:.0f}% too high, and members too strong; use finer aggregate or a finer mix.resolution",
                     100 * (concrete.energy_share - 1))}};
  }
  if (concrete.is_in_table && concrete.cylinder_strength > kWeakest && concrete.cylinder_strength < kStrongest)
    return {};
  return {{"datasheet-range", "datasheet",
           "this concrete and mix lie outside the table that datasheets are read from, so the concrete may miss its "
           "figures by more than a few percent; have `ldpm fit` find the material from the same [datasheet]"}};
}

}  // namespace

void check_datasheet(const v1::Datasheet& sheet) {
  const Keys keys(sheet, "datasheet");
  keys.not_both("compressive_strength", "cube_strength");
  const double strength = cylinder_strength_of(sheet);
  if (strength == 0 || std::max(sheet.tensile_strength(), sheet.splitting_strength()) <= strength / 2) return;
  keys.refuse(sheet.has_tensile_strength() ? "tensile_strength" : "splitting_strength",
              "is over half of the compressive strength, where concrete has a tenth; check both");
}

double cylinder_strength_of(const v1::Datasheet& sheet) {
  constexpr double kCylinderToCube = 0.8;  // as in the strength classes
  return sheet.has_cube_strength() ? kCylinderToCube * sheet.cube_strength() : sheet.compressive_strength();
}

double cylinder_strength_of(const v1::JobSpec& job) {
  // σs over the cylinder's strength, in the concretes that have been fitted.
  constexpr double kKeptCohesion = 0.3;
  constexpr double kLostCohesion = 0.7;
  if (job.has_datasheet()) return cylinder_strength_of(job.datasheet());
  const v1::Material& material = job.material();
  const double cohesion = material.tensile_strength() * material.shear_strength_ratio();
  return std::clamp(std::round(cohesion / (material.cohesion_length() > 0 ? kLostCohesion : kKeptCohesion)), 1.0,
                    500.0);
}

v1::Mix usual_mix(const v1::Mix& given) {
  v1::Mix mix;
  mix.set_max_size(given.has_max_size() ? given.max_size() : given.has_min_size() ? 2 * given.min_size() : 16);
  mix.set_min_size(mix.max_size() / 2);
  mix.set_cement(330);
  mix.set_water_cement_ratio(0.55);
  return mix;
}

void resolve_datasheet(v1::JobSpec& job, v1::JobSpec& preset) {
  if (job.datasheet().ByteSizeLong() == 0) job.clear_datasheet();
  if (preset.has_datasheet() && !is_whole_concrete(job.material())) {
    v1::Datasheet& sheet = *job.mutable_datasheet();
    if (cylinder_strength_of(sheet) == 0) sheet.set_compressive_strength(preset.datasheet().compressive_strength());
  }
  if (!job.has_datasheet() && job.mix().has_resolution())
    Keys(job.mix(), "mix")
        .refuse("resolution",
                "needs a [datasheet] or a strength class, since other parameters hold for one size of particles only");
  if (!job.has_datasheet()) return;
  const Keys keys(job.datasheet(), "datasheet");
  if (!keys.has("cube_strength"))
    keys.need({"compressive_strength"}, "give the mean strength of cylinders in MPa, or cube_strength");
  keys.not_both("tensile_strength", "splitting_strength");
  check_datasheet(job.datasheet());
  if (!preset.has_mix()) *preset.mutable_mix() = usual_mix(job.mix());
}

v1::Material datasheet_material(const v1::JobSpec& job, const std::filesystem::path& inputs, Notices& notices) {
  const Datasheet sheet = datasheet_of(job);
  const DatasheetConcrete concrete = concrete_for(sheet, particles_in(job, inputs));
  const auto rounded = [](double value) { return parse_number(fmt::format("{:.5g}", value)).value_or(0); };
  v1::Material material = shared_material();
  material.set_alpha(sheet.alpha);
  material.set_young_modulus(sheet.young_modulus.value_or(rounded(concrete.young_modulus)));
  material.set_tensile_strength(rounded(concrete.tensile_strength));
  material.set_characteristic_length(rounded(concrete.characteristic_length));
  material.set_shear_strength_ratio(rounded(concrete.shear_strength / concrete.tensile_strength));
  material.set_crushing_ratio(rounded(concrete.crushing_stress / concrete.shear_strength));
  material.set_softening_tail(rounded(concrete.tail_share));
  material.set_cohesion_length(rounded(concrete.cohesion_length));
  const std::optional<Notice> changed = override_of(material, job.material());
  append(notices, changed ? Notices{*changed} : doubts_about(concrete));
  return material;
}

}  // namespace ldpm
