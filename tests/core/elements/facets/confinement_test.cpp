#include "core/elements/facets/confinement.h"

#include <gtest/gtest.h>

#include <Eigen/Eigenvalues>

#include "tests/core/oracle/fixtures.h"

namespace ldpm {
namespace {

FacetState& wake_all(ChunkState& state, const Chunk& chunk) {
  for (std::size_t i = 0; i < kLanes * chunk.bundles.size(); ++i) {
    if ((state.asleep[i / kLanes] >> i % kLanes & 1) != 0) state.wake(i / kLanes, i % kLanes, {});
    state.unpack_if_crowded();
  }
  state.asleep.clear();
  return state.facets;
}

// Each facet carries the traction of one even stress. Every edge is set beside the eigenvalues of its two cells'
// stress.
void expect_least_pressures(const Lattice& lattice, const Eigen::Matrix3d& stress, double tolerance) {
  const auto kernel = make_kernel(preset_parameters("concrete-benchmark"));
  std::vector<ChunkState> states;
  std::vector<Eigen::Matrix3d> sums(lattice.node_count, Eigen::Matrix3d::Zero());
  std::vector<double> volumes(lattice.node_count);
  for (const Chunk& chunk : lattice.chunks) {
    FacetState& state = wake_all(states.emplace_back(chunk, *kernel), chunk);
    state.confinements.resize(chunk.bundles.size());
    state.stresses.clear();
    for (const EdgeBundle& bundle : chunk.bundles) {
      std::array<Lanes, 3> tractions;
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const Eigen::Vector3d n(bundle.normal[0][lane], bundle.normal[1][lane], bundle.normal[2][lane]);
        const Eigen::Vector3d m(bundle.tangent[0][lane], bundle.tangent[1][lane], bundle.tangent[2][lane]);
        const std::array<Eigen::Vector3d, 3> frame = {n, m, n.cross(m)};
        for (int k = 0; k < 3; ++k) tractions[k][lane] = static_cast<float>(frame[k].dot(stress * n));
        double volume = 0;
        for (std::size_t row = 0; row < bundle.rows; ++row)
          volume += chunk.rows[state.stresses.size() + row].volume[lane];
        for (const auto node : {bundle.from[lane], bundle.to[lane]}) {
          sums[node] += volume * stress * n * n.transpose();
          volumes[node] += volume / 3;
        }
      }
      state.stresses.insert(state.stresses.end(), bundle.rows, tractions);
    }
  }
  Confinement(lattice).measure(states, nullptr);
  for (std::size_t chunk = 0; chunk < states.size(); ++chunk) {
    for (std::size_t i = 0; i < kLanes * states[chunk].facets.confinements.size(); ++i) {
      const EdgeBundle& bundle = lattice.chunks[chunk].bundles[i / kLanes];
      const auto from = bundle.from[i % kLanes], to = bundle.to[i % kLanes];
      const Eigen::Matrix3d mean = (sums[from] + sums[to]) / (volumes[from] + volumes[to]);
      Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
      const double least = -solver.computeDirect((mean + mean.transpose()) / 2).eigenvalues().maxCoeff();
      ASSERT_NEAR(states[chunk].facets.confinements[i / kLanes][i % kLanes], std::max(0.0, least), tolerance) << stress;
    }
  }
}

TEST(Confinement, IsTheLeastPrincipalPressureInAnyDirection) {
  const ParticleModel model = model_from(R"(preset: "concrete-benchmark"
      specimen { shape: SHAPE_BOX size: [30, 30, 30] } test { kind: KIND_COMPRESSION displacement: 0.1 })");
  const std::vector<Eigen::Vector3d> cases = {{-10, -10, -10}, {-30, -20, -10}, {-30, -30, 0},
                                              {-30, 0, 0},     {-30, -30, 5},   {9, 9, -5}};
  for (const double angle : {0.0, 0.7}) {
    const Eigen::Matrix3d turn(Eigen::AngleAxisd(angle, Eigen::Vector3d(1, 2, 3).normalized()));
    for (const Eigen::Vector3d& principal : cases)
      expect_least_pressures(model.lattice, turn * principal.asDiagonal() * turn.transpose(), 0.1);
  }
}

}  // namespace
}  // namespace ldpm
