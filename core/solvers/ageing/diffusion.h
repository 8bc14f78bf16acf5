#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "core/geometry/mesostructure.h"

namespace ldpm {

// One unknown at each node of linear tets, with lumped capacity, by backward Euler. What leaves a node enters its
// neighbour, so the sum is kept to the tolerance of the solution.
class Diffusion {
 public:
  Diffusion(std::span<const Vec3> positions, std::span<const Tet> tets);

  // What a node gains from outside over a step is supply − contact·value, in mm³ times the unknown.
  struct Outside {
    std::vector<double> supply;
    std::vector<double> contact;
  };
  // `spread(tet)` is its diffusivity times the length of the step, mm². `values` holds the first guess.
  void step(const std::function<double(const Tet&)>& spread, const Outside& outside, std::span<const double> before,
            std::span<double> values) const;
  std::span<const double> volumes() const { return volumes_; }

 private:
  struct Cell {
    Tet tet;
    std::array<std::uint32_t, 6> edges;
    std::array<float, 6> couplings;  // −V·∇Ni·∇Nj, mm
  };

  std::vector<Cell> cells_;
  std::vector<std::array<NodeIndex, 2>> edges_;
  std::vector<double> volumes_;
};

}  // namespace ldpm
