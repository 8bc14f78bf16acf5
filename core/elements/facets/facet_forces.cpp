#include "core/elements/facets/facet_forces.h"

#include <algorithm>
#include <utility>

#include "core/base/parallel.h"
#include "core/elements/facets/beam_kernel.h"
#include "core/mechanics/orientation.h"

namespace ldpm {
namespace {

constexpr std::size_t kNodeGrain = 512;
// Confinement changes slowly, and measuring it costs about half a step.
constexpr std::uint64_t kStepsPerConfinement = 16;

}  // namespace

FacetForces::FacetForces(const Mesostructure& mesh, const Lattice& lattice, std::vector<const FacetKernel*> kernels)
    : mesh_(mesh),
      lattice_(lattice),
      kernels_(std::move(kernels)),
      motion_(lattice.node_count + lattice.strain_dofs.size()),
      slots_(lattice.node_slots.size()),
      tets_(lattice.chunks.size()),
      stored_(lattice.chunks.size()) {
  states_.reserve(lattice.chunks.size());
  for (const Chunk& chunk : lattice.chunks) states_.emplace_back(chunk, *kernels_[chunk.material]);
  if (std::ranges::any_of(kernels_, &FacetKernel::feels_confinement)) confinement_.emplace(lattice);
}

void FacetForces::update_chunk(std::size_t index) {
  const Chunk& chunk = lattice_.chunks[index];
  ChunkState& state = states_[index];
  NodeVector* forces = slots_.data() + chunk.first_slot;
  std::fill_n(forces, chunk.nodes.size(), NodeVector{});
  if (!state.asleep.empty()) {
    state.unpack_if_crowded();
    const bool any_woke = update_beams(state.range().value(), chunk, motion_.data(), state, forces);
    if (confinement_ && (any_woke || state.is_whole())) confinement_->judge_edges(state);
    if (state.is_whole()) state.asleep.clear();
  }
  if (state.places().empty()) return;
  if (tets_[index].bundles.empty()) tets_[index] = bundled_tets(mesh_, chunk.tets);
  kernels_[chunk.material]->update(chunk, state.layout(), motion_.data(), state.facets, forces, tets_[index]);
  if (follower) follower(index, state, motion_.data(), forces);
}

void FacetForces::update(std::span<const double> displacements, std::span<double> forces, const FacetMode& mode) {
  for (std::size_t i = 0; mode.follows_parting() && i < states_.size(); ++i) states_[i].set_mode(mode);
  for (std::size_t k = 0; k < lattice_.strain_dofs.size(); ++k)
    motion_[lattice_.node_count + k].linear[0] = static_cast<float>(displacements[lattice_.strain_dofs[k]]);
  parallel_for(lattice_.node_count, 4 * kNodeGrain, [&](std::size_t node) {
    const double* u = &displacements[6 * node];
    motion_[node] = {{static_cast<float>(u[0]), static_cast<float>(u[1]), static_cast<float>(u[2]), 0},
                     {static_cast<float>(u[3]), static_cast<float>(u[4]), static_cast<float>(u[5]), 0}};
    if (!mode.is_corotational) return;
    const Orientation turn = Orientation::of({u[3], u[4], u[5]});
    motion_[node].angular = {static_cast<float>(turn.axis.x), static_cast<float>(turn.axis.y),
                             static_cast<float>(turn.axis.z), static_cast<float>(turn.cosine)};
  });
  if (confinement_ && ++steps_ % kStepsPerConfinement == 0) confinement_->measure(states_, motion_.data());
  parallel_for(states_.size(), 1, [&](std::size_t i) { update_chunk(i); });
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
  for (const ChunkState& state : states_) {
    sum += state.facets.work;
    sum += state.beam_energy;
  }
  return sum;
}

StrainEnergy FacetForces::stored_energy() {
  parallel_for(states_.size(), 1, [&](std::size_t i) {
    stored_[i] = kernels_[lattice_.chunks[i].material]->stored_energy(states_[i].layout(), states_[i].facets);
    stored_[i] += states_[i].beam_energy;
  });
  StrainEnergy sum;
  for (const StrainEnergy& part : stored_) sum += part;
  return sum;
}

}  // namespace ldpm
