#include "core/models/families.h"

#include <fmt/format.h>
#include <google/protobuf/text_format.h>

#include <algorithm>

#include "common/input_error.h"
#include "common/text.h"
#include "ldpm/v1/job.pb.h"
#include "spec/preset_names.h"

namespace ldpm {
namespace {

constexpr const char* kAllConcretes = R"(material {
  alpha: 0.25  residual_hardening_ratio: 0.1  deviatoric_damage: 5  volumetric_offset: 0.1  deviatoric_coupling: 0
  final_friction: 0  friction_transition_stress: 600  unloading_factor: 0 })";

struct Preset {
  const char* name;
  const char* base;
  const char* own;
};

// The first is from Lale et al., arXiv 2603.13190. The next three are sections 3, 4 and 5.1 of Cusatis et al. 2011,
// part II, as the FreeCAD LDPM preprocessor lists them.
constexpr Preset kPresets[] = {
    {"concrete-benchmark", kAllConcretes, R"(
      mix { cement: 375  water_cement_ratio: 0.4  air_fraction: 0.03  min_size: 6  max_size: 12  fuller_exponent: 0.5 }
      material { density: 2338  normal_modulus: 60273  tensile_strength: 3.44  characteristic_length: 500
        shear_strength_ratio: 2.6  softening_exponent: 0.4  compressive_yield_stress: 150  hardening_ratio: 0.4
        rehardening_onset: 4  deviatoric_threshold: 1  initial_friction: 0.4  densification_ratio: 1 })"},
    {"concrete-2011-a", kAllConcretes, R"(
      material { density: 2370  normal_modulus: 43748  tensile_strength: 4.03  characteristic_length: 120
        shear_strength_ratio: 2.7  softening_exponent: 0.2  compressive_yield_stress: 150  hardening_ratio: 0.4
        rehardening_onset: 2  deviatoric_threshold: 1  initial_friction: 0.2  densification_ratio: 1 })"},
    {"concrete-2011-b", kAllConcretes, R"(
      material { density: 2400  normal_modulus: 46260  tensile_strength: 3.04  characteristic_length: 100
        shear_strength_ratio: 5.75  softening_exponent: 0.2  compressive_yield_stress: 35  hardening_ratio: 0.1
        rehardening_onset: 4  deviatoric_threshold: 1  initial_friction: 0.05  densification_ratio: 1 })"},
    {"concrete-2011-c", kAllConcretes, R"(
      material { density: 2290  normal_modulus: 38636  tensile_strength: 4.16  characteristic_length: 100
        shear_strength_ratio: 2.7  softening_exponent: 0.2  compressive_yield_stress: 120  hardening_ratio: 0.67
        rehardening_onset: 3.8  deviatoric_threshold: 1.2  initial_friction: 0.4  densification_ratio: 1.81 })"},
    // Section 4 of the paper on granular rock (docs/rock.md). It gives no density; this is that of quartz at 25%
    // porosity.
    {"bleurswiller-sandstone", "", R"(
      mix { min_size: 0.09  max_size: 0.23  fuller_exponent: 0.5  aggregate_fraction: 0.58 }
      material { law: LAW_GRANULAR_ROCK  density: 1990  normal_modulus: 27155  alpha: 0.167
        fissure_closure: 0.34  fissure_opening: 0.0002  compressive_yield_stress: 148  hardening_ratio: 0.0750138
        rehardening_onset: 4.5  rehardening_coefficient: 3.5  deviatoric_threshold: 1  deviatoric_damage: 5
        tensile_strength: 2.5  characteristic_length: 100  softening_exponent: 0.1  shear_strength_ratio: 1.5
        initial_friction: 0.1  final_friction: 0.05  friction_transition_stress: 70 })"},
    // Cusatis et al. 2006, section 6.
    {"csl-ballatore", "", R"(
      mix { cement: 460  water_cement_ratio: 0.46  aggregate_cement_ratio: 3.65
        sizes: [10, 6.35, 4.75]  mass_fractions: [0.16, 0.1, 0.05] }
      material { law: LAW_CONFINEMENT_SHEAR  density: 2350.6  normal_modulus: 37000  aggregate_modulus_ratio: 3  alpha: 0.25
        tensile_strength: 2.2  shear_strength_ratio: 3  fracture_energy: 0.03  shear_energy_ratio: 16
        confinement_strain: 0.001  compressive_yield_stress: 88  hardening_ratio: 0.26  cap_aspect: 1
        asymptote_slope: 0.2  hardening_exponent: 2 })"},
    // Eliáš, on adaptive refinement (docs/voronoi.md). The paper gives no cap; this is the default of the author's
    // code.
    {"voronoi-concrete", "", R"(
      voronoi { min_distance: 10 }
      material { law: LAW_VORONOI_DAMAGE  normal_modulus: 48000  alpha: 0.29  tensile_strength: 2.66
        shear_strength_ratio: 3  fracture_energy: 0.02  shear_energy_ratio: 16  compressive_yield_stress: 42.56
        hardening_ratio: 0.26  cap_aspect: 1  asymptote_slope: 0.2  hardening_exponent: 2 })"},
};
static_assert(std::ranges::equal(kPresets, kPresetNames, {}, &Preset::name));

}  // namespace

v1::JobSpec preset_named(const std::string& name) {
  std::vector<std::string> names;
  for (const Preset& preset : kPresets) {
    names.emplace_back(preset.name);
    if (lower_case(trimmed(name)) != preset.name) continue;
    v1::JobSpec spec;
    if (!pb::TextFormat::MergeFromString(std::string(preset.base) + preset.own, &spec)) {
      throw std::logic_error("the preset " + name + " does not fit the schema");
    }
    spec.set_preset(preset.name);
    return spec;
  }
  const std::optional<std::string> nearest = nearest_word(name, names);
  throw InputError::at_key(
      "preset", fmt::format("\"{}\" is not known; {}the presets are {}", name,
                            nearest ? "did you mean " + *nearest + "? In full, " : "", fmt::join(names, ", ")));
}

}  // namespace ldpm
