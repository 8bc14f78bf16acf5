#pragma once

#include <array>
#include <functional>
#include <span>

#include "core/geometry/elastic_bodies.h"
#include "core/loading/loading.h"

// Linear, isotropic tets.
namespace ldpm {

// xx, yy, zz, xy, yz and xz, as VTK orders them.
using SymmetricTensor = std::array<double, 6>;
inline constexpr std::array<std::array<int, 2>, 6> kTensorParts = {{{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {0, 2}}};

// In ascending order.
Vec3 principal_values(const SymmetricTensor& tensor);

// Calls add(row, column, value) for each entry of each tet's stiffness.
void for_each_stiffness_entry(std::span<const Vec3> positions, const ElasticPart& part,
                              const std::function<void(Dof, Dof, double)>& add);

SymmetricTensor stress_in(std::span<const Vec3> positions, const Tet& tet, const ElasticConstants& constants,
                          std::span<const double> displacements);

struct StressPeak {
  double stress = 0;  // MPa
  Vec3 place;
};

// The largest principal stress, of the mean around each node. That of a single tet would mostly show its shape.
StressPeak largest_tension(std::span<const Vec3> positions, const ElasticPart& part,
                           std::span<const double> displacements);

}  // namespace ldpm
