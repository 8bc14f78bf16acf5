#pragma once

#include "core/elements/facets/facet_kernel.h"
#include "core/elements/fibres/fibre_law.h"

namespace ldpm {

// Fibres carry nothing until their facet has opened this far, in mm.
inline constexpr double kFibreSlack = 4e-4;
// Slip counts up to this many times the opening, so that the force does not jump as a crack closes.
inline constexpr double kMostSlipPerOpening = 10;

// Sixteen crossings of one kind of fibre. Vectors are in their edges' frames. A spare lane has no axes and no weight.
struct PullBundle {
  EdgeBundle edges;
  std::array<Lanes, 3> arm;
  std::array<Lanes, 2> facet_compliances;  // normal and shear, 1/MPa
  PerLane<std::int32_t> stress_index;      // of its facet's σN, among the floats of FacetState::stresses
  PerLane<std::int32_t> strain_index;      // likewise of its edge, in FacetState::edge_strains
  Lanes weight;
  // As in Embedment.
  std::array<Lanes, 3> direction;
  std::array<Lanes, 2> lengths;
  Lanes spall_per_force;

  std::array<Lanes, 2> compliances;  // the secants of the two sides, which only grow, mm/N
  Lanes spall;                       // sf, mm
  Lanes stress;                      // MPa
  Lanes is_gone;                     // 1 once it has broken or come out
  std::array<Lanes, 3> last_strain;
  std::array<Lanes, 3> last_force;

  PerLane<std::uint32_t> edge_numbers;  // in the chunk of the FibreNet
  PerLane<std::uint32_t> crossing_numbers;
  std::uint32_t kind;
  std::uint32_t count;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(edges, arm, facet_compliances, stress_index, strain_index, weight, direction, lengths, spall_per_force,
            compliances, spall, stress, is_gone, last_strain, last_force, edge_numbers, crossing_numbers, kind, count);
  }
};

// The crossings of a chunk whose facets have opened.
struct ChunkPulls {
  std::vector<PullBundle> bundles;
  std::vector<Lanes> strain_shares;  // as in FacetLayout
  double work = 0;
  double stored = 0;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(bundles, strain_shares, work, stored);
  }
};

// Moves the fibres with their facets, and adds their forces on Chunk::nodes. There is a law for each kind. A fibre's
// two sides settle over a few calls, so an opening must change little from one to the next.
void pull_fibres(std::span<const FibreLaw> laws, const Chunk& chunk, const FacetState& facets, const NodeVector* motion,
                 ChunkPulls& pulls, NodeVector* forces);

}  // namespace ldpm
