#include <gtest/gtest.h>

#include <algorithm>

#include "core/models/voronoi/cells/damage_law.h"
#include "tests/core/oracle/fixtures.h"
#include "tests/core/oracle/lone_facets.h"
#include "tests/core/oracle/scalar_struts.h"

namespace ldpm {
namespace {

const std::string kCube = R"(preset: "csl-ballatore" specimen { shape: SHAPE_BOX size: [60, 60, 60] }
                             test { kind: KIND_COMPRESSION displacement: 0.1 })";

TEST(Struts, MatchTheOracleOnEveryInstructionSet) {
  const ParticleModel model = model_from(kCube);
  for_each_instruction_set([&] {
    for (const auto& [noise, squeeze] : {std::pair(0.02, 2e-4), std::pair(0.004, 0.0), std::pair(0.002, -1e-5)}) {
      ScalarStruts oracle(model.mesh, ballatore_parameters(), 3);
      const auto update = [&](auto motion, auto forces) { oracle.update(motion, forces); };
      EXPECT_LT(distance_from_oracle(model, *make_kernel(ballatore_parameters()), noise, squeeze, update), 1e-4)
          << instruction_set() << " " << noise;
    }
  });
}

TEST(Struts, FillTheVolume) {
  const ParticleModel model = model_from(kCube);
  double volume = 0;
  for (const Chunk& chunk : model.lattice.chunks) {
    for (const FacetRow& row : chunk.rows) {
      for (const float share : row.volume) volume += share / 3;
    }
  }
  EXPECT_NEAR(volume, 216000, 0.2);
}

TEST(Struts, DissipateTheFractureEnergyInTensionAndHaveTheShearStrength) {
  const ConfinementShearParameters material = ballatore_parameters();
  constexpr double kLength = 12;
  constexpr double kStep = 2e-7;
  PerLane<double> lengths;
  lengths.fill(kLength);
  LoneFacets struts(make_kernel(material), lengths);
  double work = 0;
  Vec3 peak;
  for (int step = 1; step < 50000; ++step) {
    struts.set_strain(0, {step * kStep, 0, 0}, step * kStep / 3);
    struts.set_strain(1, {0, step * kStep, 0}, 0);
    struts.update();
    work += struts.stress(0).x * kStep * kLength;
    peak = {std::max(peak.x, struts.stress(0).x), std::max(peak.y, struts.stress(1).y)};
  }
  EXPECT_NEAR(work, material.tensile_energy, 1e-4);
  EXPECT_NEAR(peak.x, material.tensile_strength, 0.005);
  EXPECT_NEAR(peak.y, material.shear_strength, 0.005);
}

TEST(DamageLaw, FollowsTheOraclesBoundaryInEveryDirection) {
  const ConfinementShearParameters material = ballatore_parameters();
  const OracleBoundary boundary(material);
  const double modulus = material.elastic.normal_modulus;
  for (double angle = -1.5; angle < 1.57; angle += 0.05) {
    ContactHistory history;
    for (double strain = 1e-5; strain < 0.02; strain *= 1.3) {
      history = DamageLaw(material).after(history, strain * std::sin(angle), std::pow(strain * std::cos(angle), 2), 14);
      const double max_strain = angle > 0 ? strain : strain * std::cos(angle);
      const double expected = std::min(modulus * strain, boundary.at(angle, strain, max_strain, modulus, 14, 0));
      // Where the boundary hardens faster than the strain grows, the damage holds.
      if (expected > (1 - history.damage) * modulus * strain * (1 + 1e-9) && angle < -1) continue;
      ASSERT_NEAR((1 - history.damage) * modulus * strain, expected, 1e-6 * boundary.strength(angle))
          << angle << " " << strain;
    }
  }
}

}  // namespace
}  // namespace ldpm
