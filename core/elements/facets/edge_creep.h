#pragma once

#include <Eigen/Core>
#include <vector>

#include "core/elements/facets/chunk_state.h"
#include "core/mechanics/element.h"

namespace ldpm {

// The creep of a lattice. An edge creeps as one beam, under the sum of its facets' stresses, which is exact until it
// cracks. A crack's opening does not creep.
class EdgeCreep {
 public:
  // Gives each chunk's state its CreepBundles for the next step.
  void turn(const AgeTurn& turn, const Lattice& lattice, std::span<const Material> materials,
            std::span<ChunkState> states, AgeTally& tally);
  // Over the lattice's volume.
  double mean_gain() const { return mean_gain_; }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(chunks_, mean_gain_);
  }

  using Strain = Eigen::Matrix<float, 6, 1>;  // the stretch, and then the twist
  struct Edge {
    CreepHistory<Strain> history{Strain::Zero()};
    bool has_cracked = false;  // It then gains no more strength.

    template <class Archive>
    void serialize(Archive& archive) {
      archive(history, has_cracked);
    }
  };

 private:
  std::vector<std::vector<Edge>> chunks_;  // for each lane of each bundle
  double mean_gain_ = 1;
};

}  // namespace ldpm
