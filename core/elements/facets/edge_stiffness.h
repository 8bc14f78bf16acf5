#pragma once

#include <Eigen/Core>

#include "core/base/elasticity.h"
#include "core/elements/facets/edge_view.h"
#include "core/mechanics/element.h"

namespace ldpm {

// Of all the facets of a chunk: Cusatis et al. 2011, Eq. 28. There is a block for each node, and one for each edge.
std::vector<StiffnessBlock> stiffness_of(const Chunk& chunk, const ElasticParameters& elastic);

// Against the twist of an edge, in its frame.
Eigen::Matrix3d twisting_stiffness(const EdgeView& edge, const ElasticParameters& elastic);

}  // namespace ldpm
