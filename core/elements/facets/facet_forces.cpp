#include "core/elements/facets/facet_forces.h"

#include <algorithm>
#include <utility>

#include "core/base/parallel.h"

namespace ldpm {
namespace {

constexpr std::size_t kNodeGrain = 1024;
// Confinement changes slowly, and measuring it costs about half a step.
constexpr std::uint64_t kStepsPerConfinement = 16;

}  // namespace

FacetForces::FacetForces(const Lattice& lattice, std::vector<const FacetKernel*> kernels)
    : lattice_(lattice),
      kernels_(std::move(kernels)),
      states_(lattice.chunks.size()),
      motion_(lattice.node_count + lattice.strain_dofs.size()),
      slots_(lattice.node_slots.size()),
      scratch_(lattice.chunks.size()),
      stored_(lattice.chunks.size()) {
  parallel_for(states_.size(), 1, [&](std::size_t i) {
    const Chunk& chunk = lattice.chunks[i];
    states_[i].edge_strains.resize(chunk.bundles.size());
    states_[i].stresses.resize(chunk.rows.size());
    states_[i].history.resize(chunk.rows.size() * kernels_[chunk.material]->history_size());
    scratch_[i].resize(chunk.tet_bundles.size());
    if (kernels_[chunk.material]->feels_confinement()) states_[i].confinements.resize(chunk.bundles.size());
  });
  if (std::ranges::any_of(kernels_, &FacetKernel::feels_confinement)) confinement_.emplace(lattice);
}

void FacetForces::update(std::span<const double> displacements, std::span<double> forces) {
  if (confinement_ && ++steps_ % kStepsPerConfinement == 0) confinement_->measure(states_);
  for (std::size_t k = 0; k < lattice_.strain_dofs.size(); ++k)
    motion_[lattice_.node_count + k].linear[0] = static_cast<float>(displacements[lattice_.strain_dofs[k]]);
  parallel_for(lattice_.node_count, 4 * kNodeGrain, [&](std::size_t node) {
    const double* u = &displacements[6 * node];
    motion_[node] = {{static_cast<float>(u[0]), static_cast<float>(u[1]), static_cast<float>(u[2]), 0},
                     {static_cast<float>(u[3]), static_cast<float>(u[4]), static_cast<float>(u[5]), 0}};
  });
  parallel_for(states_.size(), 1, [&](std::size_t i) {
    const Chunk& chunk = lattice_.chunks[i];
    kernels_[chunk.material]->update(chunk, motion_.data(), states_[i], slots_.data() + chunk.first_slot,
                                     scratch_[i].data());
    if (follower) follower(i, states_[i], slots_.data() + chunk.first_slot);
  });
  for (std::size_t k = 0; k < lattice_.strain_dofs.size(); ++k) {
    const std::uint32_t* starts = &lattice_.slot_starts[lattice_.node_count + k];
    for (std::uint32_t i = starts[0]; i < starts[1]; ++i)
      forces[lattice_.strain_dofs[k]] += slots_[lattice_.node_slots[i]].linear[0];
  }
  parallel_for(lattice_.node_count, kNodeGrain, [&](std::size_t node) {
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
  parallel_for(states_.size(), 1, [&](std::size_t i) {
    stored_[i] = kernels_[lattice_.chunks[i].material]->stored_energy(lattice_.chunks[i], states_[i]);
  });
  StrainEnergy sum;
  for (const StrainEnergy& part : stored_) sum += part;
  return sum;
}

}  // namespace ldpm
