#include "core/solvers/multilevel/node_interpolation.h"

#include <Eigen/Core>
#include <algorithm>
#include <map>

#include "core/base/parallel.h"

namespace ldpm {
namespace {

constexpr std::size_t kCellGrain = 16;

// A vector for each product of the shares x, y and z of a cell. Bit k of its index says whether axis k is a factor.
using Trilinear = std::array<Float4, 8>;

void corners_to_factors(Trilinear& values) {
#pragma GCC unroll 3
  for (int bit = 1; bit < 8; bit *= 2) {
#pragma GCC unroll 8
    for (int k = 0; k < 8; ++k) {
      if ((k & bit) != 0) values[k] -= values[k ^ bit];
    }
  }
}

// The transpose of that.
void moments_to_corners(Trilinear& values) {
#pragma GCC unroll 3
  for (int bit = 1; bit < 8; bit *= 2) {
#pragma GCC unroll 8
    for (int k = 0; k < 8; ++k) {
      if ((k & bit) != 0) values[k ^ bit] -= values[k];
    }
  }
}

// Of a vector that grows along one axis, the curl is that axis crossed with its growth.
EIGEN_ALWAYS_INLINE Float4 crossed_by(int axis, Float4 v) {
  constexpr Float4 kNone{};
  if (axis == 0) return __builtin_shufflevector(v, kNone, 4, 2, 1, 4) * Float4{0, -1, 1, 0};
  if (axis == 1) return __builtin_shufflevector(v, kNone, 2, 4, 0, 4) * Float4{1, 0, -1, 0};
  return __builtin_shufflevector(v, kNone, 1, 0, 4, 4) * Float4{-1, 1, 0, 0};
}

// `half` is half of one over the cell's width, along each axis.
EIGEN_ALWAYS_INLINE BodyLanes motion_at(Float4 share, Float4 half, const Trilinear& c) {
  const float x = share[0];
  const float y = share[1];
  const float z = share[2];
  const Float4 by_y = c[2] + x * c[3];
  const Float4 by_yz = c[6] + x * c[7];
  const Float4 along_x = c[1] + y * c[3] + z * (c[5] + y * c[7]);
  const Float4 along_y = by_y + z * by_yz;
  const Float4 along_z = c[4] + x * c[5] + y * by_yz;
  return {c[0] + x * c[1] + y * by_y + z * along_z,
          half[0] * crossed_by(0, along_x) + half[1] * crossed_by(1, along_y) + half[2] * crossed_by(2, along_z)};
}

// The transpose of that.
EIGEN_ALWAYS_INLINE void add_moments(Float4 share, Float4 half, const BodyLanes& f, Trilinear& sums) {
  const float y = share[1];
  const float z = share[2];
  const Float4 along_x = -half[0] * crossed_by(0, f.angular);
  const Float4 along_y = -half[1] * crossed_by(1, f.angular);
  const Float4 by_z = z * f.linear - half[2] * crossed_by(2, f.angular);
  const auto add = [&](int k, Float4 moment, float factor) {
    sums[k] += moment;
    sums[k + 1] += share[0] * moment + factor * along_x;
  };
  add(0, f.linear, 1);
  add(2, y * f.linear + along_y, y);
  add(4, by_z, z);
  add(6, y * by_z + z * along_y, y * z);
}

EIGEN_ALWAYS_INLINE void add_product(const NodeBlock& block, const double* force, BodyLanes& sum) {
#pragma GCC unroll 6
  for (int k = 0; k < kDofsPerBody; ++k) {
    sum.linear += static_cast<float>(force[k]) * block[k].linear;
    sum.angular += static_cast<float>(force[k]) * block[k].angular;
  }
}

}  // namespace

NodeInterpolation::NodeInterpolation(std::span<const Vec3> positions, PlatenBodies platens,
                                     std::span<const double> inverse_diagonal, Grid& grid)
    : member_of_(inverse_diagonal.size() / kDofsPerBody, kNone) {
  const auto add_cell = [&](Cell cell, std::vector<Member> members) {
    cell.begin = members_.size();
    for (Member& member : members) {
      member.cell = cells_.size();
      member_of_[member.body] = members_.size();
      members_.push_back(member);
    }
    cell.end = members_.size();
    cells_.push_back(cell);
  };
  std::map<Grid::Place, std::vector<Member>> by_place;
  for (std::uint32_t body = 0; body < member_of_.size(); ++body) {
    Member member{.body = body};
    for (int k = 0; k < kDofsPerBody; ++k) member.free |= inverse_diagonal[dof_of(body, k)] > 0 ? 1U << k : 0;
    if (member.free == 0) continue;
    if (platens.contains(body)) {
      const auto first = static_cast<std::uint32_t>(2 * (body - platens.first));
      add_cell({.corners = {first, first + 1}}, {member});
      continue;
    }
    Grid::Place place;
    for (int axis = 0; axis < 3; ++axis) {
      const Grid::Interval within = grid.interval(axis, positions[body][axis]);
      place[axis] = within.index;
      member.share[axis] = static_cast<float>(within.share);
    }
    by_place[place].push_back(member);
  }
  // In the order of the nodes, so that their vectors are read nearly in turn.
  std::vector<std::pair<Grid::Place, std::vector<Member>>> occupied(std::move_iterator(by_place.begin()),
                                                                    std::move_iterator(by_place.end()));
  std::ranges::sort(occupied, {}, [](const auto& cell) { return cell.second[cell.second.size() / 2].body; });
  for (auto& [place, members] : occupied) {
    Cell cell;
    for (int corner = 0; corner < 8; ++corner) cell.corners[corner] = grid.point(place, corner);
    for (int axis = 0; axis < 3; ++axis)
      cell.half[axis] = static_cast<float>(0.5 / grid.interval(axis, positions[members[0].body][axis]).width);
    add_cell(cell, std::move(members));
  }
  slots_.resize(8 * cells_.size());
  slots_of_.resize(grid.size());
  for (std::uint32_t slot = 0; slot < slots_.size(); ++slot)
    slots_of_[cells_[slot / 8].corners[slot % 8]].push_back(slot);
}

void NodeInterpolation::take_blocks(std::span<const NodeBlock> blocks) {
  blocks_.reserve(members_.size());
  for (const Member& member : members_)
    blocks_.push_back(member.body < blocks.size() ? blocks[member.body] : NodeBlock{});
}

void NodeInterpolation::restrict_to_grid(std::span<const double> forces, std::span<Vec3> entries) {
  constexpr std::size_t kEntryGrain = 2048;
  parallel_for(cells_.size(), kCellGrain, [&](std::size_t i) {
    const Cell& cell = cells_[i];
    const auto force_on = [&](const Member& member) {
      return member.free_part(BodyLanes::of(&forces[dof_of(member.body, 0)]));
    };
    if (cell.is_platen()) {
      const auto [force, moment] = force_on(members_[cell.begin]);
      slots_[8 * i] = force;
      slots_[8 * i + 1] = moment;
      return;
    }
    Trilinear sums{};
    for (const Member& member : members_of(cell)) add_moments(member.share, cell.half, force_on(member), sums);
    moments_to_corners(sums);
    std::ranges::copy(sums, &slots_[8 * i]);
  });
  parallel_for(entries.size(), kEntryGrain, [&](std::size_t i) {
    Float4 sum{};
    for (const std::uint32_t slot : slots_of_[i]) sum += slots_[slot];
    entries[i] = {sum[0], sum[1], sum[2]};
  });
}

void NodeInterpolation::interpolate(std::span<const Vec3> entries, std::span<const double> forces,
                                    std::span<double> motion) const {
  parallel_for(cells_.size(), kCellGrain, [&](std::size_t i) {
    const Cell& cell = cells_[i];
    const auto store = [&](const Member& member, const BodyLanes& whole) {
      const BodyLanes own = member.free_part(whole);
#pragma GCC unroll 6
      for (int k = 0; k < kDofsPerBody; ++k) motion[dof_of(member.body, k)] = own[k];
    };
    Trilinear u;
    for (int k = 0; k < 8; ++k) {
      const auto [x, y, z] = entries[cell.corners[k]];
      u[k] = Float4{static_cast<float>(x), static_cast<float>(y), static_cast<float>(z), 0};
    }
    if (cell.is_platen()) return store(members_[cell.begin], {u[0], u[1]});
    corners_to_factors(u);
    for (const Member& member : members_of(cell)) {
      BodyLanes own = motion_at(member.share, cell.half, u);
      add_product(blocks_[&member - members_.data()], &forces[dof_of(member.body, 0)], own);
      store(member, own);
    }
  });
}

NodeInterpolation::Rows NodeInterpolation::rows_of(std::size_t body) const {
  const Member& member = members_[member_of_[body]];
  const Cell& cell = cells_[member.cell];
  Rows rows{member.cell};
  Eigen::Map<Eigen::Matrix<double, 6, 24>> matrix(rows.values.data());
  for (int k = 0; k < kDofsPerBody; ++k) {
    std::array<double, kDofsPerBody> unit{};
    unit[k] = member.free >> k & 1;
    if (cell.is_platen()) {
      matrix(k, k) = unit[k];
      continue;
    }
    Trilinear corners{};
    add_moments(member.share, cell.half, BodyLanes::of(unit.data()), corners);
    moments_to_corners(corners);
    for (int column = 0; column < 24; ++column) matrix(k, column) = corners[column / 3][column % 3];
  }
  return rows;
}

void combine(std::span<const Pattern> rows, std::span<const Vec3> values, std::span<Vec3> sums) {
  parallel_for(rows.size(), 1024, [&](std::size_t i) {
    Vec3 sum;
    for (const Term& term : rows[i]) sum += term.weight * values[term.index];
    sums[i] = sum;
  });
}

}  // namespace ldpm
