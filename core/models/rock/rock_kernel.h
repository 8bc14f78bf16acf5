#pragma once

#include "core/elements/facets/facet_kernel.h"
#include "core/laws/rock/rock.h"

namespace ldpm {

std::unique_ptr<FacetKernel> make_kernel(const RockParameters& parameters);

}  // namespace ldpm
