#pragma once

#include "core/elements/facets/facet_kernel.h"
#include "core/laws/concrete/concrete.h"

namespace ldpm {

std::unique_ptr<FacetKernel> make_kernel(const ConcreteParameters& parameters);

}  // namespace ldpm
