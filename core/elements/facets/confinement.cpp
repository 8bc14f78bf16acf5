#include "core/elements/facets/confinement.h"

#include "core/base/parallel.h"
#include "core/elements/facets/beam_kernel.h"
#include "core/elements/facets/edge_values.h"

namespace ldpm {
namespace {

using LocalForces = Eigen::Array<float, kLanes, 3>;
using SumValues = Eigen::Array<float, 8, 1>;
using EdgeSums = Eigen::Array<float, kLanes, 8>;

constexpr int kVolumeColumn = 6;
constexpr std::array<std::array<int, 2>, 6> kStressAxes = {{{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {2, 0}}};

// Σ ℓ·A·(n ⊗ traction) over the facets of each edge, made symmetric. `local` is Σ ℓ·A·σ in its frame.
EdgeSums stress_sums(const EdgeBundle& bundle, const LocalForces& local, const EdgeValues& volume) {
  EdgeSums sums = EdgeSums::Zero();
  sums.col(kVolumeColumn) = volume / 3;
  const auto n = [&](int axis) { return across(bundle.normal[axis % 3]); };
  const auto m = [&](int axis) { return across(bundle.tangent[axis % 3]); };
  std::array<EdgeValues, 3> force;
  for (int k = 0; k < 3; ++k)
    force[k] = local.col(0) * n(k) + local.col(1) * m(k) + local.col(2) * (n(k + 1) * m(k + 2) - n(k + 2) * m(k + 1));
  for (int k = 0; k < kVolumeColumn; ++k) {
    const auto [i, j] = kStressAxes[k];
    sums.col(k) = (n(i) * force[j] + n(j) * force[i]) / 2;
  }
  return sums;
}

// It is 0 unless all three principal stresses press. Laguerre's method then rises from 0 to the least of them.
EdgeValues least_pressures(const EdgeSums& sums) {
  constexpr int kIterations = 3;  // enough for 1%, even where two of them are equal
  constexpr float kTiny = 1e-12F;
  const Eigen::Array<float, kLanes, 6> p = sums.leftCols<6>().colwise() / -sums.col(kVolumeColumn).max(kTiny);
  const auto xx = p.col(0), yy = p.col(1), zz = p.col(2), xy = p.col(3), yz = p.col(4), zx = p.col(5);
  const EdgeValues first = xx + yy + zz;
  const EdgeValues second = xx * yy + yy * zz + zz * xx - xy * xy - yz * yz - zx * zx;
  const EdgeValues third = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * zx) + zx * (xy * yz - yy * zx);
  EdgeValues root = EdgeValues::Zero();
  for (int i = 0; i < kIterations; ++i) {
    const EdgeValues lack = (third - root * (second - root * (first - root))).max(0);
    const EdgeValues slope = (second - root * (2 * first - 3 * root)).max(kTiny);
    root += 3 * lack / (slope + (4 * slope * slope - 12 * lack * (first - 3 * root)).max(0).sqrt());
    root = root.min(first.max(0) / 3);
  }
  return (first.min(second).min(third) > 0).select(root, 0);
}

}  // namespace

Confinement::Confinement(const Lattice& lattice)
    : lattice_(lattice), slots_(lattice.node_slots.size()), cells_(lattice.node_count) {}

void Confinement::sum_edges(const Chunk& chunk, const ChunkState& state, const NodeVector* motion) {
  StressSum* slots = slots_.data() + chunk.first_slot;
  std::fill_n(slots, chunk.nodes.size(), StressSum{});
  const auto add = [&](const EdgeBundle& bundle, const LocalForces& local, const EdgeValues& volume) {
    const Eigen::Array<float, 8, kLanes> sums = stress_sums(bundle, local, volume).transpose();
    for (int lane = 0; lane < sums.cols(); ++lane) {
      SumValues::Map(slots[bundle.from_slot[lane]].data()) += sums.col(lane);
      SumValues::Map(slots[bundle.to_slot[lane]].data()) += sums.col(lane);
    }
  };
  // The volumes are counted with the chunk's own bundles.
  const FacetLayout& layout = state.layout();
  const auto force_on = [&](std::size_t row, int k) {
    return across(layout.rows[row].volume) * across(state.facets.stresses[row][k]);
  };
  for (std::size_t i = 0; i < layout.bundles.size(); ++i) {
    const EdgeBundle& bundle = layout.bundles[i];
    LocalForces local = LocalForces::Zero();
    for (std::size_t row = bundle.first_row; row < bundle.first_row + bundle.rows; ++row) {
      for (int k = 0; k < 3; ++k) local.col(k) += force_on(row, k);
    }
    add(bundle, local, state.is_whole() ? EdgeValues(across(chunk.sections[i].volume)) : EdgeValues::Zero());
  }
  for (std::size_t i = 0; i < state.asleep.size(); ++i) {
    const std::array<Lanes, 3> forces = beam_forces(state.range().value(), chunk, state, i, motion);
    EdgeValues sleeps;
    for (int lane = 0; lane < sleeps.size(); ++lane) sleeps[lane] = static_cast<float>(state.asleep[i] >> lane & 1);
    LocalForces local;
    for (int k = 0; k < 3; ++k) local.col(k) = sleeps * across(forces[k]);
    add(chunk.bundles[i], local, across(chunk.sections[i].volume));
  }
}

void Confinement::judge_edges(ChunkState& state) const {
  std::vector<Lanes>& confinements = state.facets.confinements;
  for (std::size_t i = 0; i < confinements.size(); ++i) {
    if (confinements[i][0] != kUnknownConfinement) continue;
    const EdgeBundle& bundle = state.layout().bundles[i];
    Eigen::Array<float, 8, kLanes> sums;
    for (int lane = 0; lane < sums.cols(); ++lane)
      sums.col(lane) =
          SumValues::Map(cells_[bundle.from[lane]].data()) + SumValues::Map(cells_[bundle.to[lane]].data());
    across(confinements[i]) = least_pressures(sums.transpose());
  }
}

void Confinement::measure(std::span<ChunkState> states, const NodeVector* motion) {
  constexpr std::size_t kCellGrain = 1024;
  parallel_for(states.size(), 1, [&](std::size_t i) { sum_edges(lattice_.chunks[i], states[i], motion); });
  parallel_for(cells_.size(), kCellGrain, [&](std::size_t node) {
    auto sum = SumValues::Map(cells_[node].data());
    sum.setZero();
    for (std::uint32_t k = lattice_.slot_starts[node]; k < lattice_.slot_starts[node + 1]; ++k)
      sum += SumValues::Map(slots_[lattice_.node_slots[k]].data());
  });
  parallel_for(states.size(), 1, [&](std::size_t i) {
    for (Lanes& confinement : states[i].facets.confinements) confinement[0] = kUnknownConfinement;
    judge_edges(states[i]);
  });
}

}  // namespace ldpm
