#include "core/models/struts/strut_check.h"

#include <cmath>

#include <fmt/core.h>

namespace ldpm {

void check_strut(const MaterialSpec& spec, double modulus, double length) {
  const auto& parameters = std::get<ConfinementShearParameters>(spec.law);
  constexpr double kMargin = 1 + 1e-4;  // for the kernel's single precision
  const auto [tension, shear] = softening_moduli(parameters, modulus, kMargin * length);
  if (!(tension > 0 && std::isfinite(tension))) {
    spec.key.refuse(
        "fracture_energy",
        fmt::format(
            "is so low that a strut of {:.4g} mm would snap back; raise it above {:.3g} N/mm, or use a finer lattice",
            length, std::pow(parameters.tensile_strength, 2) * length / (2 * modulus)));
  }
  if (!(shear > 0 && kMargin * shear < tension)) {
    spec.key.refuse(
        "shear_energy_ratio",
        fmt::format("is too low: a strut of {:.4g} mm must soften more slowly in shear than in tension; raise it",
                    length));
  }
}

}  // namespace ldpm
