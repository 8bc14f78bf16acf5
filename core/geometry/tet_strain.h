#pragma once

#include <array>

#include "core/geometry/mesostructure.h"

namespace ldpm {

// The gradients of a tet's linear shape functions: its displacement gradient is Σ u_k ⊗ gradient_k.
inline std::array<Vec3, 4> shape_gradients(const Mesostructure& mesh, const Tet& tet) {
  const Vec3 a = mesh.positions[tet[1]] - mesh.positions[tet[0]];
  const Vec3 b = mesh.positions[tet[2]] - mesh.positions[tet[0]];
  const Vec3 c = mesh.positions[tet[3]] - mesh.positions[tet[0]];
  const double determinant = dot(a, cross(b, c));
  return {cross(c - a, b - a) / determinant, cross(b, c) / determinant, cross(c, a) / determinant,
          cross(a, b) / determinant};
}

}  // namespace ldpm
