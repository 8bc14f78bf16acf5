#pragma once

#include "core/laws/confinement_shear/confinement_shear.h"
#include "core/laws/rock/rock.h"
#include "core/solvers/structure.h"

// The facet laws, each joined to the kernel. The solver knows none of them.
namespace ldpm {

std::unique_ptr<FacetKernel> make_kernel(const ConcreteParameters& parameters);
std::unique_ptr<FacetKernel> make_kernel(const RockParameters& parameters);
std::unique_ptr<FacetKernel> make_kernel(const ConfinementShearParameters& parameters);

template <class Parameters>
Material material_of(const Parameters& parameters, double density_kg_m3) {
  const ElasticParameters& elastic = parameters.elastic;
  const double densified = parameters.compaction.densified_modulus;
  Material material = elastic_material(elastic, density_kg_m3);
  material.kernel = make_kernel(parameters);
  material.stiffest = {densified, elastic.shear_modulus() / densified};
  material.cracking_strain = parameters.fracture.tensile_strength / elastic.normal_modulus;
  material.crushing_strain = parameters.compaction.yield_stress / elastic.normal_modulus;
  return material;
}

}  // namespace ldpm
