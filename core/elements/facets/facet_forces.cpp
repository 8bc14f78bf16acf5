#include "core/elements/facets/facet_forces.h"

#include "core/base/parallel.h"

namespace ldpm {
namespace {

constexpr std::size_t kNodeGrain = 1024;

}  // namespace

FacetForces::FacetForces(const Lattice& lattice, const FacetKernel& kernel)
    : lattice_(lattice),
      kernel_(kernel),
      states_(lattice.chunks.size()),
      motion_(lattice.node_count),
      slots_(lattice.node_slots.size()),
      scratch_(lattice.chunks.size()),
      stored_(lattice.chunks.size()) {
  parallel_for(states_.size(), 1, [&](std::size_t i) {
    const Chunk& chunk = lattice.chunks[i];
    states_[i].edge_strains.resize(chunk.bundles.size());
    states_[i].stresses.resize(chunk.rows.size());
    states_[i].history.resize(chunk.rows.size() * kernel.history_size());
    scratch_[i].resize(chunk.tet_bundles.size());
  });
}

void FacetForces::update(std::span<const double> displacements, std::span<double> forces) {
  parallel_for(motion_.size(), 4 * kNodeGrain, [&](std::size_t node) {
    const double* u = &displacements[6 * node];
    motion_[node] = {{static_cast<float>(u[0]), static_cast<float>(u[1]), static_cast<float>(u[2]), 0},
                     {static_cast<float>(u[3]), static_cast<float>(u[4]), static_cast<float>(u[5]), 0}};
  });
  parallel_for(states_.size(), 1, [&](std::size_t i) {
    const Chunk& chunk = lattice_.chunks[i];
    kernel_.update(chunk, motion_.data(), states_[i], slots_.data() + chunk.first_slot, scratch_[i].data());
  });
  parallel_for(motion_.size(), kNodeGrain, [&](std::size_t node) {
    NodeVector sum{};
    for (std::uint32_t k = lattice_.slot_starts[node]; k < lattice_.slot_starts[node + 1]; ++k) {
      const NodeVector& slot = slots_[lattice_.node_slots[k]];
      for (std::size_t axis = 0; axis < 4; ++axis) sum.linear[axis] += slot.linear[axis];
      for (std::size_t axis = 0; axis < 4; ++axis) sum.angular[axis] += slot.angular[axis];
    }
    for (std::size_t axis = 0; axis < 3; ++axis) {
      forces[6 * node + axis] += sum.linear[axis];
      forces[6 * node + 3 + axis] += sum.angular[axis];
    }
  });
}

StrainEnergy FacetForces::work() const {
  StrainEnergy sum;
  for (const ChunkState& state : states_) sum += state.work;
  return sum;
}

StrainEnergy FacetForces::stored_energy() {
  parallel_for(states_.size(), 1,
               [&](std::size_t i) { stored_[i] = kernel_.stored_energy(lattice_.chunks[i], states_[i]); });
  StrainEnergy sum;
  for (const StrainEnergy& part : stored_) sum += part;
  return sum;
}

}  // namespace ldpm
