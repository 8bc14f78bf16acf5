#include <fmt/core.h>
#include <algorithm>
#include "core/compile/tables.h"
#include "spec/job_files/presets.h"

namespace ldpm {
namespace {

// Well beyond foamed concrete at one end, and the hardest rock at the other.
struct Range {
  const char* unit;
  double low;
  double high;
  const char* example;
};

constexpr Range kModulus = {"MPa", 300, 5e5, "32 GPa"};
constexpr Range kPartModulus = {"MPa", 300, 1.2e6, "200 GPa"};
constexpr Range kTensileStrength = {"MPa", 0.02, 100, "450 psi"};
constexpr Range kYieldStress = {"MPa", 0.5, 1e4, "0.15 GPa"};
constexpr Range kFractureEnergy = {"N/mm", 1e-4, 2, "40 J/m2"};
constexpr Range kDensity = {"kg/m3", 250, 8000, "2.4 g/cm3"};
constexpr Range kCement = {"kg/m3", 40, 2000, "350 kg/m3"};

// What is finer than the lattice acts on single edges by chance.
void add_unresolved_lengths(const v1::JobSpec& job, Notices& notices) {
  const auto& sizes = job.mix().sizes();
  const double finest = job.voronoi().min_distance() + (sizes.empty() ? job.mix().min_size() : std::ranges::min(sizes));
  const auto check = [&](const std::string& key, double length, const char* effect) {
    if (length == 0 || length >= finest) return;
    notices.push_back({"finer-than-lattice", key,
                       fmt::format("{} is {:g} mm, below the lattice's {:g} mm, so {}", key, length, finest, effect)});
  };
  check("random_field.correlation_length", job.random_field().correlation_length(),
        "each edge has a strength of its own");
  for (int i = 0; i < job.regions_size(); ++i) {
    check(fmt::format("regions[{}].layers.thickness", i), job.regions(i).layers().thickness(),
          "the layers have gaps; for joints, use [[interfaces]] with a spacing");
  }
}

}  // namespace

Notices unlikely_values(const v1::JobSpec& resolved) {
  Notices notices;
  const auto check = [&](const std::string& key, double value, const Range& range, const char* subject = nullptr) {
    if (value == 0 || (value >= range.low && value <= range.high)) return true;
    notices.push_back(
        {"unlikely-value", key,
         fmt::format("{} is {:.4g} {}, which is far too {} for such a material; a bare number is in {}, so give its "
                     "unit, as in \"{}\"",
                     subject != nullptr ? subject : key, value, range.unit, value < range.low ? "low" : "high",
                     range.unit, range.example)});
    return false;
  };
  const v1::Material& material = resolved.material();
  const double modulus = material.normal_modulus() + material.young_modulus();  // It has only one of them.
  const double strength = material.tensile_strength();
  const bool has_modulus =
      check(material.has_young_modulus() ? "material.young_modulus" : "material.normal_modulus", modulus, kModulus);
  if (check("material.tensile_strength", strength, kTensileStrength) && has_modulus) {
    const double energy = material.has_fracture_energy()
                              ? material.fracture_energy()
                              : strength * strength * material.characteristic_length() / (2 * modulus);
    check(material.has_fracture_energy() ? "material.fracture_energy" : "material.characteristic_length", energy,
          kFractureEnergy, "the facets' fracture energy, from material.fracture_energy or characteristic_length,");
  }
  check("material.compressive_yield_stress", material.compressive_yield_stress(), kYieldStress);
  check("material.density", material.density(), kDensity);
  v1::JobSpec job = resolved;
  for (const LocalMaterial& own : local_materials(job)) {
    const v1::Material* local = own.table;
    const std::string key = own.key();
    if (local == nullptr) continue;
    check(key + ".normal_modulus", local->normal_modulus(), kPartModulus);
    check(key + ".young_modulus", local->young_modulus(), kPartModulus);
    check(key + ".fracture_energy", local->fracture_energy(), kFractureEnergy);
    check(key + ".density", local->density(), kDensity);
  }
  check("mix.cement", resolved.mix().cement(), kCement);
  check("elastic.young_modulus", resolved.elastic().young_modulus(), kPartModulus);
  for (int i = 0; i < resolved.elastic().meshes_size(); ++i)
    check(fmt::format("elastic.meshes[{}].young_modulus", i), resolved.elastic().meshes(i).young_modulus(),
          kPartModulus);
  check("test.plate.young_modulus", resolved.test().plate().young_modulus(), kPartModulus);
  for (int i = 0; i < resolved.test().platens_size(); ++i) {
    check(fmt::format("test.platens[{}].plate.young_modulus", i), resolved.test().platens(i).plate().young_modulus(),
          kPartModulus);
  }
  add_unresolved_lengths(resolved, notices);
  return notices;
}

Notices old_class_doubts(const v1::JobSpec& resolved, const SpecimenSpec& specimen) {
  constexpr double kLeeway = 0.1;  // The particles of a mesh do not quite reach the ends of their range.
  const v1::JobSpec* preset = find_preset(resolved.preset());
  if (preset == nullptr || !preset->preset().ends_with("-v1")) return {};
  const auto fitted = [](const v1::Material& material) {
    return std::tuple(material.law(), material.tensile_strength(), material.characteristic_length(),
                      material.shear_strength_ratio());
  };
  std::vector<double> sizes = {specimen.grading.min_size, specimen.grading.max_size};
  if (!specimen.shape) sizes = specimen.imported.diameters;
  std::erase(sizes, 0.0);
  if (fitted(resolved.material()) != fitted(preset->material()) || sizes.empty()) return {};
  const auto [least, greatest] = std::ranges::minmax(sizes);
  const v1::Mix& mix = preset->mix();
  Notices notices;
  if (std::max(std::abs(least / mix.min_size() - 1), std::abs(greatest / mix.max_size() - 1)) > kLeeway) {
    notices.push_back(
        {"class-aggregate", "mix",
         fmt::format("the preset {} was fitted with aggregate of {:g} to {:g} mm, and holds only roughly for {:.3g} to "
                     "{:.3g} mm; take the class without -v1, which holds for any mix",
                     preset->name(), mix.min_size(), mix.max_size(), least, greatest)});
  }
  if (kind_of(resolved.test()).regime == Regime::kConfinedShear) {
    notices.push_back({"known-error", "preset",
                       fmt::format("the preset {} is about 50% too strong in biaxial compression, and 10 to 20% under "
                                   "light confinement; take the class without -v1",
                                   preset->name())});
  }
  return notices;
}

}  // namespace ldpm
