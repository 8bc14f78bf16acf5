#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/mechanics/motion.h"
#include "core/elements/facets/lattice.h"

namespace ldpm {

using StressRow = std::array<Lanes, 3>;

// A view of all that a snapshot needs of the changing state, under any facet law.
struct Deformation {
  std::span<const double> displacements;
  std::vector<std::span<const StressRow>> stresses;  // for each chunk
};

// Calls visit(bundle, lane, first_row). Lanes and rows of padding have facets of no volume.
template <class Visit>
void for_each_edge(const Chunk& chunk, const Visit& visit) {
  std::size_t first_row = 0;
  for (const EdgeBundle& bundle : chunk.bundles) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) visit(bundle, lane, first_row);
    first_row += bundle.rows;
  }
}

inline Vec3 lane_of(const std::array<Lanes, 3>& lanes, std::size_t lane) {
  return {lanes[0][lane], lanes[1][lane], lanes[2][lane]};
}

// `frame` holds the axes n, m and l of an edge.
inline Vec3 to_global(const std::array<Vec3, 3>& frame, const Vec3& local) {
  return local.x * frame[0] + local.y * frame[1] + local.z * frame[2];
}

}  // namespace ldpm
