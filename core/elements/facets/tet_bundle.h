#pragma once

#include <span>

#include "core/elements/facets/lattice.h"

namespace ldpm {

// Sixteen tets. εV = Σ gradient[k] · (u of node k + 1 − u of node 0).
struct TetBundle {
  std::array<std::array<Lanes, 3>, 3> gradient;
  std::array<PerLane<NodeIndex>, 4> nodes;
};

// The tets of a chunk, with room for their strains.
struct ChunkTets {
  std::vector<TetBundle> bundles;
  std::vector<Lanes> strains;
};

ChunkTets bundled_tets(const Mesostructure& mesh, std::span<const std::uint32_t> tets);

}  // namespace ldpm
