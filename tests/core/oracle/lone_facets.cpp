#include "tests/core/oracle/lone_facets.h"

namespace ldpm {

LoneFacets::LoneFacets(std::unique_ptr<FacetKernel> kernel, const PerLane<double>& lengths)
    : kernel_(std::move(kernel)), chunk_{.nodes = {0}} {
  chunk_.rows.resize(1);
  chunk_.pair_tets.resize(1);
  EdgeBundle& bundle = chunk_.bundles.emplace_back();
  TetBundle& tets = tets_.bundles[0];
  bundle.rows = bundle.pairs = 1;
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    bundle.normal[0][lane] = bundle.tangent[1][lane] = tets.gradient[0][0][lane] = 1;
    bundle.length[lane] = static_cast<float>(lengths[lane]);
    bundle.stiffness[lane] = bundle.tet_count[lane] = 1;
    bundle.to[lane] = 1 + lane;
    tets.nodes[1][lane] = 1 + kLanes + lane;
    chunk_.pair_tets[0][lane] = static_cast<std::uint16_t>(lane);
  }
  state_.edge_strains.resize(1);
  state_.stresses.resize(1);
  state_.confinements.resize(1);
  state_.history.resize(kernel_->history_size());
}

void LoneFacets::set_strain(std::size_t lane, const Vec3& strain, double volumetric_strain) {
  for (int axis = 0; axis < 3; ++axis) {
    motion_[1 + lane].linear[axis] = static_cast<float>(strain[axis] * chunk_.bundles[0].length[lane]);
  }
  motion_[1 + kLanes + lane].linear[0] = static_cast<float>(volumetric_strain);
}

void LoneFacets::set_confinement(std::size_t lane, double pressure) {
  state_.confinements[0][lane] = static_cast<float>(pressure);
}

void LoneFacets::update() {
  NodeVector force{};
  kernel_->update(chunk_, chunk_, motion_.data(), state_, &force, tets_);
}

Vec3 LoneFacets::stress(std::size_t lane) const {
  return {state_.stresses[0][0][lane], state_.stresses[0][1][lane], state_.stresses[0][2][lane]};
}

}  // namespace ldpm
