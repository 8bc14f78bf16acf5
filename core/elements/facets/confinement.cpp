#include "core/elements/facets/confinement.h"

#include <Eigen/Core>

#include "core/base/parallel.h"

namespace ldpm {
namespace {

using EdgeValues = Eigen::Array<float, kLanes, 1>;
using SumValues = Eigen::Array<float, 8, 1>;
using EdgeSums = Eigen::Array<float, kLanes, 8>;

constexpr int kVolumeColumn = 6;
constexpr std::array<std::array<int, 2>, 6> kStressAxes = {{{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {2, 0}}};

auto across(const Lanes& lanes) { return EdgeValues::MapAligned(lanes.data()); }

// Σ ℓ·A·(n ⊗ traction) over the facets of each edge, made symmetric.
EdgeSums stress_sums(const EdgeBundle& bundle, const FacetRow* rows, const std::array<Lanes, 3>* stresses) {
  EdgeSums sums = EdgeSums::Zero();
  Eigen::Array<float, kLanes, 3> local = Eigen::Array<float, kLanes, 3>::Zero();
  for (std::size_t row = 0; row < bundle.rows; ++row) {
    for (int k = 0; k < 3; ++k) local.col(k) += across(rows[row].volume) * across(stresses[row][k]);
    sums.col(kVolumeColumn) += across(rows[row].volume) / 3;
  }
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

void Confinement::sum_edges(const Chunk& chunk, const ChunkState& state) {
  StressSum* slots = slots_.data() + chunk.first_slot;
  std::fill_n(slots, chunk.nodes.size(), StressSum{});
  std::size_t first_row = 0;
  for (const EdgeBundle& bundle : chunk.bundles) {
    const Eigen::Array<float, 8, kLanes> sums =
        stress_sums(bundle, &chunk.rows[first_row], &state.stresses[first_row]).transpose();
    for (int lane = 0; lane < sums.cols(); ++lane) {
      SumValues::Map(slots[bundle.from_slot[lane]].data()) += sums.col(lane);
      SumValues::Map(slots[bundle.to_slot[lane]].data()) += sums.col(lane);
    }
    first_row += bundle.rows;
  }
}

void Confinement::judge_edges(const Chunk& chunk, ChunkState& state) const {
  for (std::size_t i = 0; i < state.confinements.size(); ++i) {
    const EdgeBundle& bundle = chunk.bundles[i];
    Eigen::Array<float, 8, kLanes> sums;
    for (int lane = 0; lane < sums.cols(); ++lane)
      sums.col(lane) =
          SumValues::Map(cells_[bundle.from[lane]].data()) + SumValues::Map(cells_[bundle.to[lane]].data());
    EdgeValues::MapAligned(state.confinements[i].data()) = least_pressures(sums.transpose());
  }
}

void Confinement::measure(std::span<ChunkState> states) {
  constexpr std::size_t kCellGrain = 1024;
  parallel_for(states.size(), 1, [&](std::size_t i) { sum_edges(lattice_.chunks[i], states[i]); });
  parallel_for(cells_.size(), kCellGrain, [&](std::size_t node) {
    auto sum = SumValues::Map(cells_[node].data());
    sum.setZero();
    for (std::uint32_t k = lattice_.slot_starts[node]; k < lattice_.slot_starts[node + 1]; ++k)
      sum += SumValues::Map(slots_[lattice_.node_slots[k]].data());
  });
  parallel_for(states.size(), 1, [&](std::size_t i) { judge_edges(lattice_.chunks[i], states[i]); });
}

}  // namespace ldpm
