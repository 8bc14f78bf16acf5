#pragma once

#include "core/elements/facets/chunk_state.h"

namespace ldpm {

// Moves the sleeping edges of a chunk, wakes those that leave the range, and adds the forces of the others. Returns
// whether any woke.
bool update_beams(const ElasticRange& range, const Chunk& chunk, const NodeVector* motion, ChunkState& state,
                  NodeVector* forces);

// Σ ℓ·A·σ over the facets of each edge of a bundle, in its frame, if they were elastic.
std::array<Lanes, 3> beam_forces(const ElasticRange& range, const Chunk& chunk, const ChunkState& state,
                                 std::size_t bundle, const NodeVector* motion);

}  // namespace ldpm
