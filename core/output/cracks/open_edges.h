#pragma once

#include "core/output/cracks/crack_survey.h"

namespace ldpm {

// Those that have opened by `least` mm or more, the widest first.
std::vector<OpenEdge> open_edges_of(const Mesostructure& mesh, std::span<const double> displacements, double least);

// Joins them into cracks. Two cracks stay apart if they open in different directions, or if what joins them is much
// narrower than both.
std::vector<std::vector<OpenEdge>> joined_into_cracks(const std::vector<OpenEdge>& edges, std::size_t node_count);

}  // namespace ldpm
