#include "core/solver/model.h"

#include <limits>

namespace ldpm {

constexpr double kTonnesPerCubicMillimetre = 1e-12;  // in 1 kg/m³

Material concrete_material(const ConcreteParameters& parameters, double density_kg_m3) {
  const ElasticParameters& elastic = parameters.elastic;
  const double densified = parameters.compaction.densified_modulus;
  return {.kernel = make_kernel(parameters),
          .elastic = elastic,
          .stiffest = {densified, elastic.shear_modulus() / densified},
          .cracking_strain = parameters.fracture.tensile_strength / elastic.normal_modulus,
          .crushing_strain = parameters.compaction.yield_stress / elastic.normal_modulus,
          .density = density_kg_m3 * kTonnesPerCubicMillimetre};
}

Material elastic_material(const ElasticParameters& parameters, double density_kg_m3) {
  constexpr double kNever = std::numeric_limits<double>::infinity();
  return {make_kernel(parameters), parameters, parameters, kNever, kNever, density_kg_m3 * kTonnesPerCubicMillimetre};
}

}  // namespace ldpm
