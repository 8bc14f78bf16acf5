#include "core/elements/facets/confinement.h"

#include <gtest/gtest.h>

#include <Eigen/Geometry>

#include "tests/core/oracle/fixtures.h"

namespace ldpm {
namespace {

// The median over the edges, when each facet carries the traction of one even stress.
double measured_pressure(const Lattice& lattice, const Eigen::Matrix3d& stress) {
  std::vector<ChunkState> states;
  for (const Chunk& chunk : lattice.chunks) {
    ChunkState& state = states.emplace_back();
    state.confinements.resize(chunk.bundles.size());
    for (const EdgeBundle& bundle : chunk.bundles) {
      std::array<Lanes, 3> tractions;
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const Eigen::Vector3d n(bundle.normal[0][lane], bundle.normal[1][lane], bundle.normal[2][lane]);
        const Eigen::Vector3d m(bundle.tangent[0][lane], bundle.tangent[1][lane], bundle.tangent[2][lane]);
        const std::array<Eigen::Vector3d, 3> frame = {n, m, n.cross(m)};
        for (int k = 0; k < 3; ++k) tractions[k][lane] = static_cast<float>(frame[k].dot(stress * n));
      }
      state.stresses.insert(state.stresses.end(), bundle.rows, tractions);
    }
  }
  Confinement(lattice).measure(states);
  std::vector<double> pressures;
  for (const ChunkState& state : states) {
    for (const Lanes& lanes : state.confinements) pressures.insert(pressures.end(), lanes.begin(), lanes.end());
  }
  std::ranges::sort(pressures);
  return pressures[pressures.size() / 2];
}

TEST(Confinement, IsTheLeastPrincipalPressureInAnyDirection) {
  const ParticleModel model = model_from(R"(preset: "concrete-benchmark"
      specimen { shape: SHAPE_BOX size: [90, 90, 90] } test { kind: KIND_COMPRESSION displacement: 0.1 })");
  const std::vector<std::pair<Eigen::Vector3d, double>> cases = {{{-10, -10, -10}, 10}, {{-30, -20, -10}, 10},
                                                                 {{-30, -30, 0}, 0},    {{-30, 0, 0}, 0},
                                                                 {{-30, -30, 5}, 0},    {{9, 9, -5}, 0}};
  for (const double angle : {0.0, 0.7}) {
    const Eigen::Matrix3d turn(Eigen::AngleAxisd(angle, Eigen::Vector3d(1, 2, 3).normalized()));
    for (const auto& [principal, least] : cases)
      EXPECT_NEAR(measured_pressure(model.lattice, turn * principal.asDiagonal() * turn.transpose()), least, 0.5)
          << principal;
  }
}

}  // namespace
}  // namespace ldpm
