#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "core/elements/facets/confinement.h"

namespace ldpm {

// It is called on any thread, as soon as a chunk with an edge awake has moved and while that is still in the cache. It
// may add to the forces on Chunk::nodes.
using ChunkFollower =
    std::function<void(std::size_t chunk, const ChunkState& state, const NodeVector* motion, NodeVector* forces)>;

// The changing state of a lattice's facets, and the forces that they put on the nodes.
class FacetForces {
 public:
  // There is a kernel for each material.
  FacetForces(const Mesostructure& mesh, const Lattice& lattice, std::vector<const FacetKernel*> kernels);

  // Moves the facets to `displacements` and adds the nodes' internal forces. Both have six entries a node.
  void update(std::span<const double> displacements, std::span<double> forces, const FacetMode& mode = {});

  StrainEnergy work() const;
  StrainEnergy stored_energy();
  const std::vector<ChunkState>& states() const { return states_; }
  std::vector<ChunkState>& states() { return states_; }

  template <class Archive>
  void serialize(Archive& archive) {
    for (ChunkState& state : states_) archive(state);
    if (confinement_) archive(*confinement_);
    archive(steps_);
  }

  ChunkFollower follower;  // may be empty

 private:
  void update_chunk(std::size_t index);

  const Mesostructure& mesh_;
  const Lattice& lattice_;
  std::vector<const FacetKernel*> kernels_;
  std::vector<ChunkState> states_;
  std::vector<NodeVector> motion_;
  std::vector<NodeVector> slots_;
  std::vector<ChunkTets> tets_;  // for each chunk that has an edge awake
  std::vector<StrainEnergy> stored_;
  std::optional<Confinement> confinement_;  // if a law feels it
  std::uint64_t steps_ = 0;
};

}  // namespace ldpm
