#pragma once

#include "core/elements/facets/facet_kernel.h"
#include "core/laws/confinement_shear/confinement_shear.h"

namespace ldpm {

std::unique_ptr<FacetKernel> make_kernel(const ConfinementShearParameters& parameters);

}  // namespace ldpm
