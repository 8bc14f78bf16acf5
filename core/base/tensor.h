#pragma once

#include <array>

#include "core/base/vec3.h"

namespace ldpm {

// xx, yy, zz, xy, yz and xz, as VTK orders them.
using SymmetricTensor = std::array<double, 6>;
inline constexpr std::array<std::array<int, 2>, 6> kTensorParts = {{{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {0, 2}}};

// In ascending order.
Vec3 principal_values(const SymmetricTensor& tensor);

// Adds a contact's share of the mean stress of a cell: the symmetric part of force ⊗ arm, over the volume.
inline void add_fabric(const Vec3& force, const Vec3& arm, double volume, SymmetricTensor& sum) {
  for (std::size_t k = 0; k < kTensorParts.size(); ++k) {
    const auto [i, j] = kTensorParts[k];
    sum[k] += (force[i] * arm[j] + force[j] * arm[i]) / (2 * volume);
  }
}

}  // namespace ldpm
