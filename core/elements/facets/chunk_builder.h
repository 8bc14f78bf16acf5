#pragma once

#include <span>

#include "core/elements/facets/lattice.h"

namespace ldpm {

// Lays out the edges that chunk `index` owns: those whose ends' lower `chunk_of` is `index`. `tets` holds every tet
// that has such an edge.
Chunk build_chunk(const Mesostructure& mesh, std::span<const std::uint32_t> chunk_of, std::uint32_t index,
                  std::vector<std::uint32_t> tets, double aggregate_stiffness);

}  // namespace ldpm
