#pragma once

#include <memory>

#include "core/models/concrete/concrete_kernel.h"

namespace ldpm {

// Drives the production kernel's law with given strains: one facet a lane, each alone on an edge along x.
class LoneFacets {
 public:
  LoneFacets(std::unique_ptr<FacetKernel> kernel, const PerLane<double>& lengths);

  void set_strain(std::size_t lane, const Vec3& strain, double volumetric_strain);
  void set_confinement(std::size_t lane, double pressure);
  void update();
  Vec3 stress(std::size_t lane) const;

 private:
  std::unique_ptr<FacetKernel> kernel_;
  Chunk chunk_;
  ChunkTets tets_{std::vector<TetBundle>(1), std::vector<Lanes>(1)};
  FacetState state_;
  std::array<NodeVector, 1 + 2 * kLanes> motion_{};  // a fixed node, the edges' ends, and nodes whose ux is εV
};

}  // namespace ldpm
