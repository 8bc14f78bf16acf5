#include "core/solver/model.h"

namespace ldpm {

Material concrete_material(const ConcreteParameters& parameters, double density_kg_m3) {
  const ElasticParameters& elastic = parameters.elastic;
  const double densified = parameters.compaction.densified_modulus;
  return {.kernel = make_kernel(parameters),
          .elastic = elastic,
          .stiffest = {densified, elastic.shear_modulus() / densified},
          .cracking_strain = parameters.fracture.tensile_strength / elastic.normal_modulus,
          .crushing_strain = parameters.compaction.yield_stress / elastic.normal_modulus,
          .density = density_kg_m3 * 1e-12};
}

}  // namespace ldpm
