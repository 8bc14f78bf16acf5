#pragma once

#include <span>
#include <vector>

#include "core/elements/facets/facet_kernel.h"

namespace ldpm {

// Measures how well each edge is confined: by the least principal pressure in the two cells that it joins.
class Confinement {
 public:
  explicit Confinement(const Lattice& lattice);

  // From the facets' stresses, into ChunkState::confinements wherever that is not empty.
  void measure(std::span<ChunkState> states);

 private:
  // The stress times the volume (xx, yy, zz, xy, yz and zx), the volume, and padding.
  using StressSum = std::array<float, 8>;

  void sum_edges(const Chunk& chunk, const ChunkState& state);
  void judge_edges(const Chunk& chunk, ChunkState& state) const;

  const Lattice& lattice_;
  std::vector<StressSum> slots_;
  std::vector<StressSum> cells_;
};

}  // namespace ldpm
