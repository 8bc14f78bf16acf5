#pragma once

#include <array>

#include "core/geometry/mesostructure.h"

namespace ldpm {

// The gradients of a tet's linear shape functions: its displacement gradient is Σ u_k ⊗ gradient_k.
inline std::array<Vec3, 4> shape_gradients(std::span<const Vec3> positions, const Tet& tet) {
  const Vec3 a = positions[tet[1]] - positions[tet[0]];
  const Vec3 b = positions[tet[2]] - positions[tet[0]];
  const Vec3 c = positions[tet[3]] - positions[tet[0]];
  const double determinant = dot(a, cross(b, c));
  return {cross(c - a, b - a) / determinant, cross(b, c) / determinant, cross(c, a) / determinant,
          cross(a, b) / determinant};
}

}  // namespace ldpm
