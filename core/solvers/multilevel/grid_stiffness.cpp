#include "core/solvers/multilevel/grid_stiffness.h"

#include <Eigen/Core>
#include <map>

namespace ldpm {
namespace {

using Eigen::Matrix3d;
using Matrix6d = Eigen::Matrix<double, 6, 6>;
using BodyRows = Eigen::Matrix<double, 6, 24>;
using CellPair = Eigen::Matrix<double, 24, 24>;

std::pair<std::uint32_t, std::uint32_t> place_of(std::uint64_t key) { return {key >> 32, key}; }

}  // namespace

// Sums the blocks of the bodies for each pair of cells, before it spreads them over their corners.
class GridStiffness::Projection {
 public:
  Projection(std::span<const Link> links, const NodeInterpolation& interpolation, GridStiffness& sum)
      : interpolation_(interpolation), sum_(sum) {
    std::map<std::pair<std::size_t, std::size_t>, Matrix6d> followed;
    for (const Link& link : links) {
      followed.try_emplace({link.slave / kDofsPerBody, link.master / kDofsPerBody}, Matrix6d::Zero())
          .first->second(link.slave % kDofsPerBody, link.master % kDofsPerBody) += link.weight;
    }
    for (const auto& [bodies, weights] : followed) {
      if (!interpolation.moves(bodies.second)) continue;
      NodeInterpolation::Rows rows = interpolation.rows_of(bodies.second);
      Eigen::Map<BodyRows> values(rows.values.data());
      values = weights * values;
      by_masters_[bodies.first].push_back(rows);
    }
  }

  // With its transpose.
  void add(std::size_t row_body, std::size_t column_body, const Matrix6d& block) {
    constexpr std::size_t kMostPairs = 512;
    for_each_rows(column_body, [&](const NodeInterpolation::Rows& right) {
      const BodyRows forces = block.lazyProduct(Eigen::Map<const BodyRows>(right.values.data()));
      for_each_rows(row_body, [&](const NodeInterpolation::Rows& left) {
        const auto [pair, is_new] = pairs_.try_emplace({left.cell, right.cell});
        if (is_new) pair->second.setZero();
        const Eigen::Matrix<double, 24, 6> spread = Eigen::Map<const BodyRows>(left.values.data()).transpose();
        pair->second += spread.lazyProduct(forces);
      });
    });
    if (pairs_.size() > kMostPairs) flush();
  }

  void flush() {
    for (const auto& [cells, values] : pairs_) {
      for (int row = 0; row < 8; ++row) {
        for (int column = 0; column < 8; ++column) {
          std::array<double, 9> block;
          Matrix3d::Map(block.data()) = values.block<3, 3>(3 * row, 3 * column);
          if (block != std::array<double, 9>{})
            sum_.add(interpolation_.corners_of(cells.first)[row], interpolation_.corners_of(cells.second)[column],
                     block);
        }
      }
    }
    pairs_.clear();
  }

 private:
  template <class Visit>
  void for_each_rows(std::size_t body, const Visit& visit) const {
    if (interpolation_.moves(body)) visit(interpolation_.rows_of(body));
    if (const auto found = by_masters_.find(body); found != by_masters_.end()) {
      for (const NodeInterpolation::Rows& rows : found->second) visit(rows);
    }
  }

  const NodeInterpolation& interpolation_;
  GridStiffness& sum_;
  std::unordered_map<std::size_t, std::vector<NodeInterpolation::Rows>> by_masters_;  // for each slave
  std::map<std::pair<std::uint32_t, std::uint32_t>, CellPair> pairs_;
};

GridStiffness::GridStiffness(const Assembly& assembly, const NodeInterpolation& interpolation, std::size_t bodies) {
  Projection projection(assembly.links(), interpolation, *this);
  std::vector<Matrix6d> own(bodies, Matrix6d::Zero());
  assembly.add_stiffness([&](const StiffnessBlock& block) {
    const Eigen::Map<const Matrix6d> values(block.values.data());
    if (block.row_body == block.column_body) {
      own[block.row_body] += values;
    } else {
      projection.add(block.row_body, block.column_body, values);
    }
  });
  for (std::size_t body = 0; body < bodies; ++body) projection.add(body, body, own[body] / 2);
  projection.flush();
}

void GridStiffness::add(std::uint32_t row, std::uint32_t column, const std::array<double, 9>& block, double weight) {
  auto sum = Matrix3d::Map(blocks_[std::uint64_t{std::min(row, column)} << 32 | std::max(row, column)].data());
  if (row <= column) {
    sum += weight * Matrix3d::Map(block.data());
  } else {
    sum += weight * Matrix3d::Map(block.data()).transpose();
  }
}

GridStiffness GridStiffness::coarsened(std::span<const Pattern> weights) const {
  GridStiffness coarse;
  for (const auto& [key, block] : blocks_) {
    const auto [row, column] = place_of(key);
    for (const Term& left : weights[row]) {
      for (const Term& right : weights[column]) coarse.add(left.index, right.index, block, left.weight * right.weight);
    }
  }
  return coarse;
}

std::vector<Vec3> GridStiffness::row_sums(const Grid& grid) const {
  std::vector<Vec3> sums(grid.size());
  for (const auto& [key, block] : blocks_) {
    const auto [row, column] = place_of(key);
    if (row < grid.reserved()) continue;
    const Vec3 sizes = {std::abs(block[0]), std::abs(block[4]), std::abs(block[8])};
    sums[row] += sizes;
    sums[column] += sizes;
  }
  return sums;
}

std::vector<double> GridStiffness::dense(const Grid& grid) const {
  const auto size = static_cast<Eigen::Index>(3 * grid.size());
  std::vector<double> values(size * size);
  auto matrix = Eigen::MatrixXd::Map(values.data(), size, size);
  for (const auto& [key, block] : blocks_) {
    const auto [row, column] = place_of(key);
    matrix.block<3, 3>(3L * row, 3L * column) += Matrix3d::Map(block.data());
    matrix.block<3, 3>(3L * column, 3L * row) += Matrix3d::Map(block.data()).transpose();
  }
  return values;
}

}  // namespace ldpm
