#include "core/models/struts/strut_spec.h"

#include <cmath>

#include <fmt/core.h>

#include "common/input_error.h"
#include "spec/keys.h"

namespace ldpm {

void resolve_strut_material(v1::Material& material) {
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
  const double least =
      std::max(parameters.tensile_strength, parameters.shear_strength / std::sqrt(parameters.cap_aspect));
  if (parameters.crushing_strength <= 1.01 * least) {
    all.refuse(
        "compressive_yield_stress",
        fmt::format("puts the cap inside the tensile or shear strength; raise it above {:.4g} MPa", 1.01 * least));
  }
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

void check_strut(const ConfinementShearParameters& parameters, double modulus, double length) {
  constexpr double kMargin = 1 + 1e-4;  // for the kernel's single precision
  const auto [tension, shear] = softening_moduli(parameters, modulus, kMargin * length);
  if (!(tension > 0 && std::isfinite(tension))) {
    throw InputError::at_key(
        "material.fracture_energy",
        fmt::format(
            "is so low that a strut of {:.4g} mm would snap back; raise it above {:.3g} N/mm, or use a finer lattice",
            length, std::pow(parameters.tensile_strength, 2) * length / (2 * modulus)));
  }
  if (!(shear > 0 && kMargin * shear < tension)) {
    throw InputError::at_key(
        "material.shear_energy_ratio",
        fmt::format("is too low: a strut of {:.4g} mm must soften more slowly in shear than in tension; raise it",
                    length));
  }
}

}  // namespace ldpm
