#include "core/models/concrete/concrete_family.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/models/concrete/class_presets.h"
#include "core/models/concrete/concrete_kernel.h"
#include "core/models/particles/ldpm_material.h"
#include "core/models/particles/particle_family.h"

namespace ldpm {
namespace {

const std::string kAllConcretes = R"(material {
  alpha: 0.25  residual_hardening_ratio: 0.1  deviatoric_damage: 5  volumetric_offset: 0.1  deviatoric_coupling: 0
  final_friction: 0  friction_transition_stress: 600  unloading_factor: 0 })";

const std::string kUsualConcrete = kAllConcretes + R"(
      material { density: 2370  normal_modulus: 43748  tensile_strength: 4.03  characteristic_length: 120
        shear_strength_ratio: 2.7  softening_exponent: 0.2  compressive_yield_stress: 150  hardening_ratio: 0.4
        rehardening_onset: 2  deviatoric_threshold: 1  initial_friction: 0.2  densification_ratio: 1 })";

// The range of aggregate sizes with which the strength classes were fitted, mm.
constexpr double kClassMinSize = 8;
constexpr double kClassMaxSize = 16;

Preset preset_of(const ClassPreset& fitted) {
  return {fitted.name,
          kUsualConcrete + fmt::format(R"(
      mix {{ cement: 330  water_cement_ratio: 0.55  min_size: {}  max_size: {} }}
      material {{ young_modulus: {}  tensile_strength: {}  characteristic_length: {}  shear_strength_ratio: {} }})",
                                       kClassMinSize, kClassMaxSize, fitted.young_modulus, fitted.tensile_strength,
                                       fitted.characteristic_length, fitted.shear_strength_ratio)};
}

class ConcreteFamily final : public ParticleFamily {
  v1::Material::Law law() const override { return v1::Material::LAW_CONCRETE; }

  // The first is from Lale et al., arXiv 2603.13190. The next three are sections 3, 4 and 5.1 of Cusatis et al. 2011,
  // part II, as the FreeCAD LDPM preprocessor lists them.
  std::vector<Preset> presets() const override {
    std::vector<Preset> presets = {
        {"concrete-benchmark", kAllConcretes + R"(
      mix { cement: 375  water_cement_ratio: 0.4  air_fraction: 0.03  min_size: 6  max_size: 12  fuller_exponent: 0.5 }
      material { density: 2338  normal_modulus: 60273  tensile_strength: 3.44  characteristic_length: 500
        shear_strength_ratio: 2.6  softening_exponent: 0.4  compressive_yield_stress: 150  hardening_ratio: 0.4
        rehardening_onset: 4  deviatoric_threshold: 1  initial_friction: 0.4  densification_ratio: 1 })"},
        {"concrete-2011-a", kUsualConcrete},
        {"concrete-2011-b", kAllConcretes + R"(
      material { density: 2400  normal_modulus: 46260  tensile_strength: 3.04  characteristic_length: 100
        shear_strength_ratio: 5.75  softening_exponent: 0.2  compressive_yield_stress: 35  hardening_ratio: 0.1
        rehardening_onset: 4  deviatoric_threshold: 1  initial_friction: 0.05  densification_ratio: 1 })"},
        {"concrete-2011-c", kAllConcretes + R"(
      material { density: 2290  normal_modulus: 38636  tensile_strength: 4.16  characteristic_length: 100
        shear_strength_ratio: 2.7  softening_exponent: 0.2  compressive_yield_stress: 120  hardening_ratio: 0.67
        rehardening_onset: 3.8  deviatoric_threshold: 1.2  initial_friction: 0.4  densification_ratio: 1.81 })"},
    };
    for (const ClassPreset& fitted : kClassPresets) presets.push_back(preset_of(fitted));
    return presets;
  }

  void resolve_material(v1::Material& material, const Keys& given) const override {
    resolve_ldpm_material(material, given);
  }

  Material material_for(const v1::Material& resolved, const MaterialEdges& edges, bool is_elastic) const override {
    return ldpm_material(ldpm_parameters<ConcreteParameters>(resolved), resolved, edges, is_elastic);
  }
};

// The least and the greatest, mm.
std::pair<double, double> aggregate_sizes(const v1::JobSpec& resolved, const std::filesystem::path& inputs) {
  const Packing packing = concrete_family().packing(resolved, inputs);
  if (!is_imported(resolved)) return {packing.grading.min_size, packing.grading.max_size};
  std::vector<double> diameters = build_specimen(resolved, inputs, {}, packing).diameters;
  std::erase(diameters, 0.0);
  if (diameters.empty()) return {kClassMinSize, kClassMaxSize};
  return {std::ranges::min(diameters), std::ranges::max(diameters)};
}

}  // namespace

std::optional<std::string> class_aggregate_warning(const v1::JobSpec& resolved, const std::filesystem::path& inputs) {
  constexpr double kLeeway = 0.1;  // The particles of a mesh do not quite reach the ends of their range.
  const v1::Material& material = resolved.material();
  const auto is_as_fitted = [&](const ClassPreset& fitted) {
    return resolved.preset() == fitted.name && material.tensile_strength() == fitted.tensile_strength &&
           material.characteristic_length() == fitted.characteristic_length &&
           material.shear_strength_ratio() == fitted.shear_strength_ratio;
  };
  if (resolved.output().mesh_only() || material.law() != v1::Material::LAW_CONCRETE ||
      std::ranges::none_of(kClassPresets, is_as_fitted))
    return std::nullopt;
  const auto [least, greatest] = aggregate_sizes(resolved, inputs);
  if (std::max(std::abs(least / kClassMinSize - 1), std::abs(greatest / kClassMaxSize - 1)) <= kLeeway)
    return std::nullopt;
  return fmt::format(
      "the preset C{} was fitted with aggregate of {:g} to {:g} mm, and holds only roughly for {:.3g} to {:.3g} mm; "
      "keep "
      "its mix.min_size and mix.max_size, or fit a datasheet with this mix",
      resolved.preset().substr(1), kClassMinSize, kClassMaxSize, least, greatest);
}

const ModelFamily& concrete_family() {
  static const ConcreteFamily family;
  return family;
}

}  // namespace ldpm
