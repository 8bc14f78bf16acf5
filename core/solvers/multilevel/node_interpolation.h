#pragma once

#include <span>
#include <vector>

#include "core/loading/loading.h"
#include "core/solvers/multilevel/grid.h"
#include "core/solvers/multilevel/node_lanes.h"

namespace ldpm {

using NodeBlock = std::array<BodyLanes, kDofsPerBody>;  // by columns

// The matrix P from the finest grid to the bodies. A node takes the trilinear translation of its cell, and half the
// curl of that as its turn. A platen takes its own two entries. Rows are zero for what does not move.
class NodeInterpolation {
 public:
  using Corners = std::array<std::uint32_t, 8>;

  // One body's rows of P: 6 × 24 by columns, which are x, y and z of each corner of a cell.
  struct Rows {
    std::uint32_t cell;
    std::array<double, 6 * 24> values{};
  };

  // `positions` are those of the nodes. `inverse_diagonal` is 0 for what does not move. It adds its points to `grid`.
  NodeInterpolation(std::span<const Vec3> positions, PlatenBodies platens, std::span<const double> inverse_diagonal,
                    Grid& grid);

  // One for each node, for `interpolate`.
  void take_blocks(std::span<const NodeBlock> blocks);

  // Sets `entries` to Pᵀ·forces.
  void restrict_to_grid(std::span<const double> forces, std::span<Vec3> entries);
  // Sets `motion` to P·entries, plus each node's block times its forces. It leaves the bodies that do not move.
  void interpolate(std::span<const Vec3> entries, std::span<const double> forces, std::span<double> motion) const;

  bool moves(std::size_t body) const { return member_of_[body] != kNone; }
  Rows rows_of(std::size_t body) const;
  // A platen has a cell of its own, whose first two corners count.
  const Corners& corners_of(std::uint32_t cell) const { return cells_[cell].corners; }

 private:
  static constexpr std::uint32_t kNone = ~0U;

  struct Member {
    Float4 share{};  // of the cell, along each axis
    std::uint32_t body;
    std::uint32_t cell;
    std::uint32_t free;  // a bit for each degree of freedom

    BodyLanes free_part(const BodyLanes& values) const {
      if (free == (1U << kDofsPerBody) - 1) return values;
      const auto bit = [&](int k) { return static_cast<float>(free >> k & 1); };
      return {values.linear * Float4{bit(0), bit(1), bit(2), 0}, values.angular * Float4{bit(3), bit(4), bit(5), 0}};
    }
  };

  struct Cell {
    Corners corners;
    Float4 half{};        // of one over its width
    std::uint32_t begin;  // of its members
    std::uint32_t end;

    bool is_platen() const { return half[0] == 0; }
  };

  std::span<const Member> members_of(const Cell& cell) const { return {&members_[cell.begin], cell.end - cell.begin}; }

  std::vector<Member> members_;
  std::vector<NodeBlock> blocks_;  // as the members
  std::vector<std::uint32_t> member_of_;
  std::vector<Cell> cells_;
  std::vector<Float4> slots_;  // Each cell sums into eight of its own, so that the order of every sum is fixed.
  std::vector<std::vector<std::uint32_t>> slots_of_;  // each entry of the grid
};

// Sets each of `sums` from its row of weights.
void combine(std::span<const Pattern> rows, std::span<const Vec3> values, std::span<Vec3> sums);

}  // namespace ldpm
