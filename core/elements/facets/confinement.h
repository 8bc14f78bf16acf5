#pragma once

#include <span>
#include <vector>

#include "core/elements/facets/chunk_state.h"

namespace ldpm {

// Measures how well each edge is confined: by the least principal pressure in the two cells that it joins.
class Confinement {
 public:
  explicit Confinement(const Lattice& lattice);

  // From the facets' stresses, into FacetState::confinements wherever that is not empty.
  void measure(std::span<ChunkState> states, const NodeVector* motion);
  // As last measured, for edges that have woken since.
  void judge_edges(ChunkState& state) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(cells_);
  }

 private:
  // The stress times the volume (xx, yy, zz, xy, yz and zx), the volume, and padding.
  using StressSum = std::array<float, 8>;

  void sum_edges(const Chunk& chunk, const ChunkState& state, const NodeVector* motion);

  const Lattice& lattice_;
  std::vector<StressSum> slots_;
  std::vector<StressSum> cells_;
};

}  // namespace ldpm
