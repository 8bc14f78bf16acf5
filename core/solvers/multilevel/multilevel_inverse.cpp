#include "core/solvers/multilevel/multilevel_inverse.h"

#include <Eigen/Cholesky>
#include <algorithm>

#include "core/base/parallel.h"
#include "core/geometry/mesostructure.h"
#include "core/solvers/linear/diagonals.h"
#include "core/solvers/multilevel/grid_stiffness.h"
#include "core/solvers/solver.h"

namespace ldpm {
namespace {

constexpr double kSpacingsPerCell = 3;
// Of each grid. They overlap, so at full weight they would shorten the stable step of the nodes' own motion.
constexpr double kGridWeight = 0.5;

Grid finest_grid(std::span<const Vec3> positions, double spacing, const Loading& loading) {
  const Bounds bounds = bounds_of(positions);
  Grid::Planes planes;
  for (int axis = 0; axis < 3; ++axis) {
    const double cells = std::max(1.0, std::round((bounds.high - bounds.low)[axis] / (kSpacingsPerCell * spacing)));
    for (int i = 0; i <= cells; ++i) planes[axis].push_back(std::lerp(bounds.low[axis], bounds.high[axis], i / cells));
  }
  // The entries of imposed strains stay empty. Without them, the coarsest grid would round otherwise than it has.
  return {std::move(planes), static_cast<std::uint32_t>(2 * (loading.platens.count + loading.imposed_strains.size()))};
}

// A node's whole block shortens the stable step less than its diagonal would, as a short edge is stiff along itself.
std::vector<NodeBlock> inverse_blocks(const Assembly& assembly, std::span<const double> inverse_diagonal) {
  using Matrix6d = Eigen::Matrix<double, 6, 6>;
  std::vector<NodeBlock> blocks(inverse_diagonal.size() / kDofsPerBody);
  assembly.add_stiffness([&](const StiffnessBlock& block) {
    if (block.row_body != block.column_body || block.row_body >= blocks.size()) return;
    for (std::size_t k = 0; k < kDofsPerBody; ++k) {
      const BodyLanes column = BodyLanes::of(&block.values[kDofsPerBody * k]);
      blocks[block.row_body][k].linear += column.linear;
      blocks[block.row_body][k].angular += column.angular;
    }
  });
  constexpr double kCoupling = 0.95;  // It keeps the block invertible.
  parallel_for(blocks.size(), 256, [&](std::size_t node) {
    Matrix6d block;
    for (int k = 0; k < block.size(); ++k) block(k) = blocks[node][k / kDofsPerBody][k % kDofsPerBody];
    const Eigen::Vector<double, 6> scales =
        Eigen::Vector<double, 6>::Map(&inverse_diagonal[dof_of(node, 0)]).cwiseSqrt();
    Matrix6d scaled = kCoupling * scales.asDiagonal() * block * scales.asDiagonal();
    scaled.diagonal().setOnes();
    block = scales.asDiagonal() * scaled.llt().solve(Matrix6d::Identity()) * scales.asDiagonal();
    for (int k = 0; k < kDofsPerBody; ++k) blocks[node][k] = BodyLanes::of(block.col(k).data());
  });
  return blocks;
}

std::vector<Pattern> transposed(std::span<const Pattern> rows, std::size_t columns) {
  std::vector<Pattern> result(columns);
  for (std::uint32_t row = 0; row < rows.size(); ++row) {
    for (const Term& term : rows[row]) result[term.index].push_back({row, term.weight});
  }
  return result;
}

}  // namespace

MultilevelInverse::MultilevelInverse(const Assembly& assembly, const Loading& loading, std::span<const Vec3> positions,
                                     double spacing)
    : MultilevelInverse(assembly, loading, positions, finest_grid(positions, spacing, loading)) {}

MultilevelInverse::MultilevelInverse(const Assembly& assembly, const Loading& loading, std::span<const Vec3> positions,
                                     Grid grid)
    : inverse_diagonal_(inverse_of(stiffness_diagonal(assembly, loading.dof_count), loading)),
      first_platen_dof_(dof_of(loading.platens.first, 0)),
      unheld_platens_(inverse_diagonal_.begin() + first_platen_dof_,
                      inverse_diagonal_.begin() + first_platen_dof_ + dof_of(loading.platens.count, 0)),
      nodes_(positions, loading.platens, inverse_diagonal_, grid) {
  nodes_.take_blocks(inverse_blocks(assembly, std::span(inverse_diagonal_).first(dof_of(positions.size(), 0))));
  for (std::size_t body = 0; body < loading.dof_count / kDofsPerBody; ++body) {
    if (!nodes_.moves(body)) still_bodies_.push_back(dof_of(body, 0));
  }
  // The dense product then costs about nine operations a node.
  const double most_coarsest_points = std::clamp(std::sqrt(positions.size()), 64.0, 250.0);
  GridStiffness stiffness(assembly, nodes_);
  for (;;) {
    Level& level = levels_.emplace_back(Level{stiffness.row_sums(grid)});
    level.forces = level.motion = std::vector<Vec3>(grid.size());
    for (Vec3& sum : level.inverse_diagonal) {
      for (int axis = 0; axis < 3; ++axis) sum[axis] = sum[axis] > 0 ? kGridWeight / sum[axis] : 0;
    }
    if (static_cast<double>(grid.size() - grid.reserved()) <= most_coarsest_points) break;
    std::tie(grid, level.from_coarser) = grid.coarsened();
    level.to_coarser = transposed(level.from_coarser, grid.size());
    stiffness = stiffness.coarsened(level.from_coarser);
  }
  coarsest_stiffness_ = stiffness.dense(grid);
  hold({});
}

void MultilevelInverse::hold(std::span<const Dof> dofs) {
  constexpr double kShift = 1e-7;
  const auto size = static_cast<Eigen::Index>(3 * levels_.back().forces.size());
  const auto stiffness = Eigen::MatrixXd::Map(coarsest_stiffness_.data(), size, size);
  Eigen::VectorXd scales = stiffness.diagonal().unaryExpr([](double own) { return own > 0 ? 1 / std::sqrt(own) : 0; });
  std::ranges::copy(unheld_platens_, inverse_diagonal_.begin() + first_platen_dof_);
  for (const Dof dof : dofs) {
    if (dof >= first_platen_dof_ && dof < first_platen_dof_ + unheld_platens_.size())
      inverse_diagonal_[dof] = scales[dof - first_platen_dof_] = 0;
  }

  // With S the inverse of the shifted matrix A, S·A·S leaves out the rigid motions that nothing resists. S alone would
  // give them next to no mass, and rounding would carry the specimen away.
  const auto identity = Eigen::MatrixXd::Identity(size, size);
  const Eigen::LLT<Eigen::MatrixXd> factors(scales.asDiagonal() * stiffness * scales.asDiagonal() + kShift * identity);
  if (factors.info() != Eigen::Success)
    throw SolverFailure("the specimen's stiffness could not be factorised; check the moduli, or try another seed");
  Eigen::MatrixXd inverse = factors.solve(identity);
  inverse -= kShift * inverse * inverse;
  coarsest_inverse_.resize(inverse.size());
  Eigen::MatrixXd::Map(coarsest_inverse_.data(), size, size) =
      kGridWeight * scales.asDiagonal() * inverse * scales.asDiagonal();
}

void MultilevelInverse::apply(std::span<const double> forces, std::span<double> motion) {
  nodes_.restrict_to_grid(forces, levels_.front().forces);
  for (std::size_t k = 1; k < levels_.size(); ++k)
    combine(levels_[k - 1].to_coarser, levels_[k - 1].forces, levels_[k].forces);

  Level& coarsest = levels_.back();
  const auto size = static_cast<Eigen::Index>(3 * coarsest.forces.size());
  parallel_for(coarsest.motion.size(), 32, [&](std::size_t point) {
    Eigen::Vector3d::Map(&coarsest.motion[point].x) =
        Eigen::MatrixX3d::Map(&coarsest_inverse_[3 * point * size], size, 3)
            .transpose()
            .lazyProduct(Eigen::VectorXd::Map(&coarsest.forces.front().x, size));
  });
  for (std::size_t k = levels_.size() - 1; k-- > 0;) {
    Level& level = levels_[k];
    combine(level.from_coarser, levels_[k + 1].motion, level.motion);
    parallel_for(level.motion.size(), 8192, [&](std::size_t point) {
      const auto& [x, y, z] = level.inverse_diagonal[point];
      level.motion[point] += {x * level.forces[point].x, y * level.forces[point].y, z * level.forces[point].z};
    });
  }
  nodes_.interpolate(levels_.front().motion, forces, motion);
  for (const Dof first : still_bodies_) std::fill_n(&motion[first], kDofsPerBody, 0);
  for (Dof dof = first_platen_dof_; dof < first_platen_dof_ + unheld_platens_.size(); ++dof)
    motion[dof] += inverse_diagonal_[dof] * forces[dof];
}

}  // namespace ldpm
