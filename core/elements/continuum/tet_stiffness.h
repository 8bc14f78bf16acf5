#pragma once

#include <functional>
#include <span>

#include "core/base/tensor.h"
#include "core/geometry/elastic_bodies.h"
#include "core/mechanics/dofs.h"

// Linear, isotropic tets.
namespace ldpm {

// Calls add(row, column, value) for each entry of each tet's stiffness.
void for_each_stiffness_entry(std::span<const Vec3> positions, const ElasticPart& part,
                              const std::function<void(Dof, Dof, double)>& add);

// Of the part's tet with this index.
SymmetricTensor stress_in(std::span<const Vec3> positions, const ElasticPart& part, std::size_t index,
                          std::span<const double> displacements);

struct StressPeak {
  double stress = 0;  // MPa
  Vec3 place;
};

// The largest principal stress, of the mean around each node. That of a single tet would mostly show its shape.
StressPeak largest_tension(std::span<const Vec3> positions, const ElasticPart& part,
                           std::span<const double> displacements);

}  // namespace ldpm
