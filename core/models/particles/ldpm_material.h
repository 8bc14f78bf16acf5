#pragma once

#include <fmt/core.h>

#include "core/elements/facets/facet_kernel.h"
#include "core/geometry/regions/edge_materials.h"
#include "core/models/compiled_job.h"

namespace ldpm {

// What concrete and rock share. make_kernel is found with the parameters' own law.
template <class Parameters>
void add_ldpm_law(const MaterialSpec& spec, const MaterialEdges& edges, Material& material) {
  constexpr double kMargin = 1 + 1e-6;  // It keeps ℓt − ℓ positive in the kernel's single precision.
  const Parameters& parameters = std::get<Parameters>(spec.law);
  if (const double length = parameters.fracture.characteristic_length; kMargin * edges.longest() >= length) {
    spec.key.refuse("characteristic_length",
                    fmt::format("is {:.4g} mm, but the mesh has an edge of {:.4g} mm, whose facets would snap back; "
                                "raise it (or material.fracture_energy), or use finer aggregate",
                                length, edges.longest()));
  }
  const double densified = parameters.compaction.densified_modulus;
  material.kernel = make_kernel(parameters);
  material.stiffest = {densified, spec.elastic.shear_modulus() / densified};
  material.cracking_strain = spec.tensile_strength / spec.elastic.normal_modulus;
  material.crushing_strain = spec.crushing_stress / spec.elastic.normal_modulus;
}

}  // namespace ldpm
