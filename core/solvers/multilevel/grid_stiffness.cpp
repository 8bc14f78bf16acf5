#include "core/solvers/multilevel/grid_stiffness.h"

#include <Eigen/Core>
#include <map>

#include "core/base/parallel.h"

namespace ldpm {
namespace {

using Eigen::Matrix3d;
using Matrix6d = Eigen::Matrix<double, 6, 6>;
using BodyRows = Eigen::Matrix<double, 6, 24>;
using BodyForces = Eigen::Matrix<double, 6, 24, Eigen::RowMajor>;
using CellPair = Eigen::Matrix<double, 24, 24, Eigen::RowMajor>;

// Half of a node's `weights` on an entry of the grid are 0.
void add_product(const double* weights, const BodyForces& forces, int entry, CellPair& sum) {
  for (int k = 0; k < kDofsPerBody; ++k) {
    if (weights[k] != 0) sum.row(entry) += weights[k] * forces.row(k);
  }
}

std::pair<std::uint32_t, std::uint32_t> place_of(std::uint64_t key) { return {key >> 32, key}; }

}  // namespace

class GridStiffness::Projection {
 public:
  Projection(std::span<const Link> links, const NodeInterpolation& interpolation) : interpolation_(interpolation) {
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

  // It sums them for each pair of cells, before it spreads them over their corners.
  GridStiffness of(std::span<const StiffnessBlock> blocks) const {
    std::map<std::pair<std::uint32_t, std::uint32_t>, CellPair> pairs;
    for (const StiffnessBlock& block : blocks) {
      // A body's own block is half itself and half its transpose.
      const Matrix6d values = (block.row_body == block.column_body ? 0.5 : 1) * Matrix6d::Map(block.values.data());
      for_each_rows(block.column_body, [&](const NodeInterpolation::Rows& right) {
        const BodyForces forces = values.lazyProduct(BodyRows::Map(right.values.data()));
        for_each_rows(block.row_body, [&](const NodeInterpolation::Rows& left) {
          const auto [pair, is_new] = pairs.try_emplace({left.cell, right.cell});
          if (is_new) pair->second.setZero();
          for (int entry = 0; entry < BodyRows::ColsAtCompileTime; ++entry)
            add_product(&left.values[6L * entry], forces, entry, pair->second);
        });
      });
    }
    GridStiffness sum;
    for (const auto& [cells, values] : pairs) {
      for (int row = 0; row < 8; ++row) {
        for (int column = 0; column < 8; ++column) {
          std::array<double, 9> block;
          Matrix3d::Map(block.data()) = values.block<3, 3>(3L * row, 3L * column);
          if (block != std::array<double, 9>{})
            sum.add(interpolation_.corners_of(cells.first)[row], interpolation_.corners_of(cells.second)[column],
                    block);
        }
      }
    }
    return sum;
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
  std::unordered_map<std::size_t, std::vector<NodeInterpolation::Rows>> by_masters_;  // for each slave
};

GridStiffness::GridStiffness(const Assembly& assembly, const NodeInterpolation& interpolation) {
  constexpr std::size_t kPiece = 1024;  // blocks, about those of a chunk
  const Projection projection(assembly.links(), interpolation);
  const std::size_t batch = usual_batch();
  std::vector<StiffnessBlock> waiting;
  const auto piece = [&](std::size_t i) {
    return projection.of(std::span(waiting).subspan(kPiece * i, std::min(kPiece, waiting.size() - kPiece * i)));
  };
  const auto flush = [&] {
    parallel_in_order((waiting.size() + kPiece - 1) / kPiece, batch, piece, [&](const GridStiffness& part) {
      for (const auto& [key, block] : part.blocks_) add(place_of(key).first, place_of(key).second, block);
    });
    waiting.clear();
  };
  assembly.add_stiffness([&](const StiffnessBlock& block) {
    waiting.push_back(block);
    if (waiting.size() == batch * kPiece) flush();
  });
  flush();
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
