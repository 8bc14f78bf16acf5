#include <algorithm>

#include "core/compile/law_keys.h"
#include "core/compile/tables.h"
#include "spec/overlay.h"

namespace ldpm {
namespace {

// The job's own material will lose these keys to their equivalents, which mean something else once σt, E0 or α differs.
void inherit_alternatives(const v1::Material& base, v1::Material& local) {
  const bool has_modulus = local.has_normal_modulus() || local.has_young_modulus();
  if (base.has_young_modulus() && !has_modulus && (local.has_alpha() || local.has_poisson_ratio()))
    local.set_young_modulus(base.young_modulus());
  const bool has_toughness = local.has_characteristic_length() || local.has_fracture_energy();
  const bool changes_it = local.has_tensile_strength() || local.has_normal_modulus() || local.has_young_modulus();
  if (base.has_fracture_energy() && !has_toughness && changes_it && !base.has_shear_energy_ratio())
    local.set_fracture_energy(base.fracture_energy());
}

// The job's own material with the keys of a region's or an interface's over it.
v1::Material whole_material(const v1::Material& base, const LocalMaterial& local) {
  v1::Material whole = base;
  overlay(whole, *local.table);
  try {
    keys_of(base.law()).resolve(whole, Keys(*local.table, "material"));
  } catch (const InputError& error) {
    InputError placed = InputError::at_key(local.owner + "." + error.key, error.message);
    placed.is_missing = error.is_missing;
    throw InputError(placed);
  }
  return whole;
}

MaterialSpec material_spec(const std::string& key, const v1::Material& whole, const v1::Material& local) {
  return {.key = {key},
          .law = keys_of(whole.law()).parameters(whole),
          .elastic = {whole.normal_modulus(), whole.alpha()},
          .tensile_strength = whole.tensile_strength(),
          .crushing_stress = crushing_stress_of(whole),
          .densification_ratio = whole.densification_ratio(),
          .density = whole.density(),
          .aggregate_stiffness = whole.aggregate_modulus_ratio(),
          .has_own_modulus = local.has_normal_modulus(),
          .has_own_poisson_ratio = local.has_alpha() || local.has_poisson_ratio()};
}

std::vector<MaterialSpec> material_specs(const v1::JobSpec& resolved, double stiffening) {
  v1::JobSpec job = with_normal_modulus(resolved, stiffening);
  std::vector<MaterialSpec> specs = {material_spec("material", job.material(), {})};
  for (const LocalMaterial& local : local_materials(job)) {
    specs.push_back(local.table == nullptr
                        ? specs[0]
                        : material_spec(local.key(), whole_material(job.material(), local), *local.table));
  }
  return specs;
}

}  // namespace

std::vector<LocalMaterial> local_materials(v1::JobSpec& job) {
  std::vector<LocalMaterial> tables;
  for (int i = 0; i < job.regions_size(); ++i) {
    v1::Region& region = *job.mutable_regions(i);
    tables.push_back({entry_key("regions", i), region.has_material() ? region.mutable_material() : nullptr});
  }
  for (int i = 0; i < job.interfaces_size(); ++i)
    tables.push_back({entry_key("interfaces", i), job.mutable_interfaces(i)->mutable_material()});
  return tables;
}

void resolve_materials(v1::JobSpec& job, const v1::JobSpec& preset) {
  v1::Material material = preset.material();
  if (const v1::Mix& mix = job.mix(); mix.has_aggregate_cement_ratio()) {
    Keys(mix, "mix").need({"cement", "water_cement_ratio"}, "mix.aggregate_cement_ratio needs it to give the density");
    material.set_density(mix.cement() * (1 + mix.water_cement_ratio() + mix.aggregate_cement_ratio()));
  }
  overlay(material, job.material());
  const v1::Material unresolved = material;
  keys_of(material.law()).resolve(material, Keys(job.material(), "material"));
  *job.mutable_material() = material;
  for (const LocalMaterial& local : local_materials(job)) {
    if (local.table == nullptr) continue;
    if (local.table->law() != v1::Material::LAW_UNSPECIFIED && local.table->law() != material.law())
      Key{local.key()}.refuse("law", "differs from material.law, but a specimen has one law; remove it");
    inherit_alternatives(unresolved, *local.table);
    whole_material(material, local);
  }
}

v1::JobSpec with_normal_modulus(const v1::JobSpec& resolved, double stiffening) {
  v1::JobSpec job = resolved;
  v1::Material& material = *job.mutable_material();
  for (const auto& [owner, local] : local_materials(job)) {
    if (local == nullptr || !local->has_young_modulus()) continue;
    const double alpha = local->has_poisson_ratio() ? alpha_for(local->poisson_ratio())
                                                    : (local->has_alpha() ? *local : material).alpha();
    local->set_normal_modulus(stiffening * normal_modulus_for(local->young_modulus(), alpha));
    local->clear_young_modulus();
  }
  if (!material.has_young_modulus()) return job;
  material.set_normal_modulus(stiffening * normal_modulus_for(material.young_modulus(), material.alpha()));
  material.clear_young_modulus();
  convert_fracture_energy(material);
  return job;
}

void compile_materials(const v1::JobSpec& resolved, CompiledJob& job) {
  job.materials = material_specs(resolved, 1);
  job.young_modulus = given_or_none(resolved.material().has_young_modulus(), resolved.material().young_modulus());
  const auto has_it = [](const auto& table) { return table.material().has_young_modulus(); };
  if (job.young_modulus || std::ranges::any_of(resolved.regions(), has_it) ||
      std::ranges::any_of(resolved.interfaces(), has_it))
    job.stiffened_materials = [resolved](double stiffening) { return material_specs(resolved, stiffening); };
}

}  // namespace ldpm
