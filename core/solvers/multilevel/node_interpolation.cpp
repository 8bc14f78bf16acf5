#include "core/solvers/multilevel/node_interpolation.h"

#include <Eigen/Core>
#include <map>

#include "core/base/parallel.h"

namespace ldpm {
namespace {

constexpr std::size_t kCellGrain = 32;

using Lanes = Eigen::Array4d;  // x, y, z and nothing
using BodyVector = std::array<double, kDofsPerBody>;

// A vector for each product of the shares x, y and z of a cell. Bit k of its index says whether axis k is a factor.
using Trilinear = std::array<Lanes, 8>;

void corners_to_factors(Trilinear& values) {
  for (const int bit : {1, 2, 4}) {
    for (int k = bit; k < 8; k = (k + 1) | bit) values[k] -= values[k ^ bit];
  }
}

// The transpose of that.
void moments_to_corners(Trilinear& values) {
  for (const int bit : {1, 2, 4}) {
    for (int k = bit; k < 8; k = (k + 1) | bit) values[k ^ bit] -= values[k];
  }
}

// `half` is half of one over the cell's width, along each axis.
EIGEN_ALWAYS_INLINE BodyVector motion_at(const Vec3& share, const Vec3& half, const Trilinear& c) {
  const auto [x, y, z] = share;
  const Lanes by_y = c[2] + x * c[3];
  const Lanes by_yz = c[6] + x * c[7];
  const Lanes along_x = c[1] + y * c[3] + z * (c[5] + y * c[7]);
  const Lanes along_y = by_y + z * by_yz;
  const Lanes along_z = c[4] + x * c[5] + y * by_yz;
  const Lanes shift = c[0] + x * c[1] + y * by_y + z * along_z;
  return {shift[0],
          shift[1],
          shift[2],
          half.y * along_y[2] - half.z * along_z[1],
          half.z * along_z[0] - half.x * along_x[2],
          half.x * along_x[1] - half.y * along_y[0]};
}

// The transpose of that.
EIGEN_ALWAYS_INLINE void add_moments(const Vec3& share, const Vec3& half, const BodyVector& f, Trilinear& sums) {
  const double y = share.y;
  const double z = share.z;
  const Lanes force(f[0], f[1], f[2], 0);
  const Lanes along_x = half.x * Lanes(0, f[5], -f[4], 0);
  const Lanes along_y = half.y * Lanes(-f[5], 0, f[3], 0);
  const Lanes by_z = z * force + half.z * Lanes(f[4], -f[3], 0, 0);
  const auto add = [&](int k, const Lanes& moment, double factor) {
    sums[k] += moment;
    sums[k + 1] += share.x * moment + factor * along_x;
  };
  add(0, force, 1);
  add(2, y * force + along_y, y);
  add(4, by_z, z);
  add(6, y * by_z + z * along_y, y * z);
}

Trilinear zeros() {
  Trilinear values;
  values.fill(Lanes::Zero());
  return values;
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
      member.share[axis] = within.share;
    }
    by_place[place].push_back(member);
  }
  for (auto& [place, members] : by_place) {
    Cell cell;
    for (int corner = 0; corner < 8; ++corner) cell.corners[corner] = grid.point(place, corner);
    for (int axis = 0; axis < 3; ++axis)
      cell.half[axis] = 0.5 / grid.interval(axis, positions[members[0].body][axis]).width;
    add_cell(cell, std::move(members));
  }
  slots_.resize(8 * cells_.size());
  slots_of_.resize(grid.size());
  for (std::uint32_t slot = 0; slot < slots_.size(); ++slot)
    slots_of_[cells_[slot / 8].corners[slot % 8]].push_back({slot, 1});
}

void NodeInterpolation::restrict_to_grid(std::span<const double> forces, std::span<Vec3> entries) {
  parallel_for(cells_.size(), kCellGrain, [&](std::size_t i) {
    const Cell& cell = cells_[i];
    Trilinear sums = zeros();
    for (const Member& member : members_of(cell)) {
      BodyVector force;
      std::copy_n(&forces[dof_of(member.body, 0)], kDofsPerBody, force.begin());
      member.keep_free(force);
      if (cell.is_platen()) {
        for (int k = 0; k < kDofsPerBody; ++k) sums[k / 3][k % 3] = force[k];
      } else {
        add_moments(member.share, cell.half, force, sums);
      }
    }
    if (!cell.is_platen()) moments_to_corners(sums);
    for (int k = 0; k < 8; ++k) slots_[8 * i + k] = {sums[k][0], sums[k][1], sums[k][2]};
  });
  combine(slots_of_, slots_, entries);
}

void NodeInterpolation::add_from_grid(std::span<const Vec3> entries, std::span<double> motion) const {
  parallel_for(cells_.size(), kCellGrain, [&](std::size_t i) {
    const Cell& cell = cells_[i];
    Trilinear u;
    for (int k = 0; k < 8; ++k) {
      const Vec3& entry = entries[cell.corners[k]];
      u[k] = {entry.x, entry.y, entry.z, 0};
    }
    if (!cell.is_platen()) corners_to_factors(u);
    for (const Member& member : members_of(cell)) {
      BodyVector own = cell.is_platen() ? BodyVector{u[0][0], u[0][1], u[0][2], u[1][0], u[1][1], u[1][2]}
                                        : motion_at(member.share, cell.half, u);
      member.keep_free(own);
      for (int k = 0; k < kDofsPerBody; ++k) motion[dof_of(member.body, k)] += own[k];
    }
  });
}

NodeInterpolation::Rows NodeInterpolation::rows_of(std::size_t body) const {
  const Member& member = members_[member_of_[body]];
  const Cell& cell = cells_[member.cell];
  Rows rows{member.cell};
  Eigen::Map<Eigen::Matrix<double, 6, 24>> matrix(rows.values.data());
  for (int k = 0; k < kDofsPerBody; ++k) {
    BodyVector unit{};
    unit[k] = member.free >> k & 1;
    if (cell.is_platen()) {
      matrix(k, k) = unit[k];
      continue;
    }
    Trilinear corners = zeros();
    add_moments(member.share, cell.half, unit, corners);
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
