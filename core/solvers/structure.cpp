#include "core/solvers/structure.h"

#include <limits>

namespace ldpm {

Material elastic_material(const ElasticParameters& parameters, double density_kg_m3) {
  constexpr double kNever = std::numeric_limits<double>::infinity();
  return {make_kernel(parameters), parameters, parameters, kNever, kNever, density_kg_m3 * kTonnesPerCubicMillimetre};
}

}  // namespace ldpm
