#pragma once

#include <array>
#include <unordered_map>
#include <vector>

#include "core/mechanics/assembly.h"
#include "core/solvers/multilevel/node_interpolation.h"

namespace ldpm {

// The stiffness as a grid feels it, Pᵀ·K·P, in blocks of 3 × 3.
class GridStiffness {
 public:
  GridStiffness() = default;
  GridStiffness(const Assembly& assembly, const NodeInterpolation& interpolation);

  // `weights` interpolate this grid from the coarser one.
  GridStiffness coarsened(std::span<const Pattern> weights) const;

  // For each point and axis, the sum of its row's magnitudes along that axis. Unlike the diagonal, it keeps points that
  // share their few nodes from moving them many times over. It is 0 for the platens.
  std::vector<Vec3> row_sums(const Grid& grid) const;
  std::vector<double> dense(const Grid& grid) const;

 private:
  class Projection;

  // Adds a block, and its transpose at the mirrored place.
  void add(std::uint32_t row, std::uint32_t column, const std::array<double, 9>& block, double weight = 1);

  // By row << 32 | column, with row ≤ column. The matrix is these and their transposes, on the diagonal too.
  std::unordered_map<std::uint64_t, std::array<double, 9>> blocks_;
};

}  // namespace ldpm
