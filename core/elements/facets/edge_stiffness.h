#pragma once

#include "core/base/elasticity.h"
#include "core/elements/facets/edge_view.h"
#include "core/mechanics/element.h"

namespace ldpm {

// Of all the facets around an edge: Cusatis et al. 2011, Eq. 28.
void add_edge_stiffness(const EdgeView& edge, const ElasticParameters& elastic, const StiffnessSink& sink);

}  // namespace ldpm
