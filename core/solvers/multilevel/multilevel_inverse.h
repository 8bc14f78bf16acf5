#pragma once

#include <span>
#include <vector>

#include "core/loading/loading.h"
#include "core/mechanics/assembly.h"
#include "core/solvers/multilevel/node_interpolation.h"

namespace ldpm {

// A cheap likeness of the inverse of the undamaged stiffness K, after Bramble, Pasciak and Xu (1990):
//
//   D⁻¹ + ½ Σ Pₖ·Dₖ⁻¹·Pₖᵀ + ½ Pₙ·(Pₙᵀ·K·Pₙ)⁻¹·Pₙᵀ
//
// D holds the nodes' own blocks of K. Pₖ interpolates from a grid, each twice as coarse as the last, and Dₖ is a
// diagonal for Pₖᵀ·K·Pₖ. As an inverse mass, it makes long waves as quick as short ones.
class MultilevelInverse {
 public:
  // `spacing` is the usual distance between the nodes at `positions`.
  MultilevelInverse(const Assembly& assembly, const Loading& loading, std::span<const Vec3> positions, double spacing);

  // These degrees of freedom of platens no longer move, and those that were held before do again.
  void hold(std::span<const Dof> dofs);
  // It is 0 for what does not move.
  std::span<const double> inverse_diagonal() const { return inverse_diagonal_; }

  // It allocates nothing.
  void apply(std::span<const double> forces, std::span<double> motion);

 private:
  struct Level {
    std::vector<Vec3> inverse_diagonal;
    std::vector<Pattern> to_coarser;
    std::vector<Pattern> from_coarser;
    std::vector<Vec3> forces;
    std::vector<Vec3> motion;
  };

  MultilevelInverse(const Assembly& assembly, const Loading& loading, std::span<const Vec3> positions, Grid grid);

  std::vector<double> inverse_diagonal_;
  std::vector<Dof> still_bodies_;  // the first degree of freedom of each
  Dof first_platen_dof_;
  std::vector<double> unheld_platens_;  // their part of the inverse diagonal
  NodeInterpolation nodes_;
  std::vector<Level> levels_;
  std::vector<double> coarsest_stiffness_;
  std::vector<double> coarsest_inverse_;
};

}  // namespace ldpm
