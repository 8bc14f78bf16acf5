#include <gtest/gtest.h>

#include <algorithm>

#include "core/base/random.h"
#include "core/geometry/cells/matrix_centroid.h"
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

TEST(MatrixCentroid, IsThatOfRandomPointsOutsideTheSpheres) {
  const std::array<Sphere, 4> corners = {{{{0, 0, 0}, 4}, {{10, 1, 0}, 2.5}, {{4, 9, 0}, 0}, {{3, 4, 9}, 3}}};
  for (const std::size_t count : {3, 4}) {
    Random random(1);
    Vec3 sum;
    double kept = 0;
    for (int i = 0; i < 200000; ++i) {
      Vec3 point;
      double total = 0;
      for (std::size_t k = 0; k < count; ++k) {
        const double weight = -std::log(1 - random.uniform());
        point += weight * corners[k].centre;
        total += weight;
      }
      point = point / total;
      if (std::ranges::any_of(corners,
                              [&](const Sphere& sphere) { return norm(point - sphere.centre) < sphere.radius; }))
        continue;
      sum += point;
      ++kept;
    }
    const Vec3 exact =
        count == 4 ? matrix_centroid(corners) : matrix_centroid(std::array{corners[0], corners[1], corners[2]});
    EXPECT_LT(norm(sum / kept - exact), 0.015) << count;
  }
}

}  // namespace
}  // namespace ldpm
