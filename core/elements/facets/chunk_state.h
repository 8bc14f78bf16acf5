#pragma once

#include <span>

#include "core/elements/facets/facet_kernel.h"

namespace ldpm {

// Where the state of an edge's facets lies.
struct EdgePlace {
  std::uint32_t first_row = 0;
  std::uint16_t bundle = 0;
  std::uint8_t lane = 0;
  bool is_awake = false;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(first_row, bundle, lane, is_awake);
  }
};

// `places` has an entry for each lane of each bundle of a chunk, or none while no edge is awake.
inline EdgePlace place_of(std::span<const EdgePlace> places, std::size_t bundle, std::size_t lane) {
  return places.empty() ? EdgePlace{} : places[kLanes * bundle + lane];
}

// In FacetState::confinements, at the first lane of a bundle that has gained an edge.
inline constexpr float kUnknownConfinement = -1;

using LaneBits = std::uint16_t;
static_assert(sizeof(LaneBits) * 8 == kLanes);

// An edge sleeps until one of its facets leaves the elastic range. Until then it is one beam, whose facets have no
// state. Edges that have woken are packed into bundles of their own, so that no lane of the law's kernel is idle. Once
// most are awake, the rest are woken too, and the chunk's own bundles serve.
class ChunkState {
 public:
  ChunkState(const Chunk& chunk, const FacetKernel& kernel);

  const FacetLayout& layout() const { return is_whole_ ? *chunk_ : packed_; }
  const std::optional<ElasticRange>& range() const { return range_; }
  std::span<const EdgePlace> places() const { return places_; }
  // Whether the edges that still sleep are to wake, whatever their strain.
  bool is_whole() const { return is_whole_; }

  void unpack_if_crowded();
  void set_mode(const FacetMode& mode);
  // Gives the edges that are awake the new values in `creep`.
  void share_creep();
  // Gives the facets of a sleeping edge the state that these strains, as in FacetState, would have left.
  void wake(std::size_t bundle, std::size_t lane, const std::array<Lanes, 6>& strains);

  template <class Archive>
  void serialize(Archive& archive) {
    archive(facets, asleep, greatest_strains, creep, beam_energy, is_whole_, packed_, places_);
  }

  FacetState facets;             // as in the layout
  std::vector<LaneBits> asleep;  // for each of the chunk's bundles; empty once no edge can sleep
  // Likewise, the largest εN and εT² at the centroids; empty if no edge can wake.
  std::vector<std::array<Lanes, 2>> greatest_strains;
  std::vector<CreepBundle> creep;  // likewise; empty unless the concrete ages
  StrainEnergy beam_energy;

 private:
  void size_for(const FacetLayout& layout, FacetState& state) const;
  EdgePlace own_place(std::size_t bundle, std::size_t lane) const;
  std::size_t open_bundle(std::uint32_t pairs, float length);
  EdgePlace pack(std::size_t bundle, std::size_t lane);

  const Chunk* chunk_;
  const FacetKernel* kernel_;
  std::optional<ElasticRange> range_;
  bool is_whole_;
  FacetLayout packed_;
  std::vector<EdgePlace> places_;
};

}  // namespace ldpm
