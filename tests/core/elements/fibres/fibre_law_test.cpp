#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <tuple>
#include <vector>

#include "core/base/random.h"
#include "core/elements/fibres/pull_kernel.h"
#include "tests/core/oracle/fixtures.h"
#include "tests/core/oracle/scalar_fibre.h"

namespace ldpm {
namespace {

using std::numbers::pi;

constexpr FibreKind kSteel{.length = 30, .diameter = 0.5, .young_modulus = 210e3, .bond_stress = 4};

Embedment embedded(const ScalarFibre& law, double angle, double shorter, double longer) {
  return {{static_cast<float>(std::cos(angle)), static_cast<float>(std::sin(angle)), 0},
          {static_cast<float>(shorter), static_cast<float>(longer)},
          1e-7F,
          static_cast<float>(law.spall_per_force(std::cos(angle), 5))};
}

// The force at `to`, once the crack has opened slowly from `from`.
double open(const ScalarFibre& law, const Embedment& fibre, PullState& state, double from, double to) {
  constexpr int kSteps = 2000;
  double force = 0;
  for (int i = 1; i <= kSteps; ++i) force = law.bridge(fibre, {std::lerp(from, to, 1.0 * i / kSteps)}, state).x;
  return force;
}

TEST(FibreLaw, DebondsOnBothSidesAndPullsOutOnTheShorter) {
  const ScalarFibre law(kSteel);
  const Embedment fibre = embedded(law, 0, 10, 20);
  PullState state;
  const double debonded = 2 * 4 * 10 * 10 / (210e3 * 0.5);
  const double peak = pi * 0.5 * 4 * 10;
  EXPECT_NEAR(open(law, fibre, state, 0, debonded / 2), std::sqrt(pi * pi * 210e3 * 0.125 * 4 * debonded / 4 / 2),
              0.002 * peak);
  EXPECT_NEAR(open(law, fibre, state, debonded / 2, 2 * debonded), peak, 0.002 * peak);
  EXPECT_NEAR(open(law, fibre, state, 2 * debonded, 5), peak / 2, 0.005 * peak);
  EXPECT_NEAR(open(law, fibre, state, 5, 2.5), peak / 4, 0.005 * peak);
  EXPECT_EQ(open(law, fibre, state, 2.5, 10.1), 0);
  EXPECT_EQ(open(law, fibre, state, 10.1, 1), 0);
}

TEST(FibreLaw, DropsOnceDebondedAndThenHardens) {
  FibreKind kind = kSteel;
  kind.debonding_energy = 0.01;
  kind.slip_hardening = 0.1;
  const ScalarFibre law(kind);
  const double debonded = 2 * 4 * 100 / (210e3 * 0.5) + std::sqrt(8 * 0.01 * 100 / (210e3 * 0.5));
  const double friction = pi * 0.5 * 4 * 10;
  EXPECT_NEAR(law.pull_out_force(0.9999 * debonded, 10), friction + std::sqrt(pi * pi * 210e3 * 0.125 * 0.01 / 2),
              0.02);
  EXPECT_NEAR(law.pull_out_force(debonded + 2, 10), friction * 0.8 * 1.4, 1e-9);
}

TEST(FibreLaw, SnubsAnInclinedFibreAndBreaksItSooner) {
  FibreKind kind = kSteel;
  kind.snubbing = 0.5;
  const Embedment fibre = embedded(ScalarFibre(kind), 1, 10, 20);
  PullState state;
  const double snubbed = pi * 0.5 * 4 * 10 * std::exp(0.5);
  EXPECT_NEAR(open(ScalarFibre(kind), fibre, state, 0, 0.02), snubbed, 0.003 * snubbed);
  kind.rupture_weakening = 0.3;
  for (const double margin : {0.98, 1.02}) {
    kind.strength = margin * snubbed / kind.area() * std::exp(0.3);
    state = {};
    EXPECT_EQ(open(ScalarFibre(kind), fibre, state, 0, 0.02) > 0, margin > 1);
  }
}

TEST(FibreLaw, NeverGivesBackMoreWorkThanItTook) {
  Random random(5);
  const ScalarFibre law(kSteel);
  for (int trial = 0; trial < 50; ++trial) {
    const Embedment fibre = embedded(law, random.between(0, 1.5), random.between(0, 15), 15);
    PullState state;
    Vec3 opening;
    Vec3 force;
    Vec3 drift;
    double work = 0;
    for (int step = 0; step < 2000; ++step) {
      if (step % 100 == 0) drift = 1e-3 * Vec3{random.normal(), random.normal(), random.normal()};
      const Vec3 next{std::max(0.0, opening.x + drift.x), opening.y + drift.y, opening.z + drift.z};
      const Vec3 next_force = law.bridge(fibre, next, state);
      work += dot(force + next_force, next - opening) / 2;
      opening = next;
      force = next_force;
      ASSERT_GE(work, 0);
    }
  }
}

// Each fibre is alone on a unit edge along x, from the fixed node 0, and its facet has no stress.
TEST(FibreLaw, TheKernelFollowsTheOracleOnEveryInstructionSet) {
  const FibreKind pva{12, 0.039, 22e3, 1.31, 1060, 1.08e-3, 0.58, 0.2, 0.33, 500};
  for_each_instruction_set([&] {
    for (const FibreKind& kind : {kSteel, pva}) {
      Random random(3);
      const ScalarFibre law(kind);
      Chunk chunk{.nodes = std::vector<NodeIndex>(1 + kLanes)};
      chunk.bundles.resize(1);
      FacetState facets;
      facets.stresses.resize(1);
      ChunkPulls pulls{std::vector<PullBundle>(1)};
      PullBundle& bundle = pulls.bundles[0];
      std::vector<Embedment> fibres;
      for (std::uint32_t lane = 0; lane < kLanes; ++lane, ++bundle.count) {
        const Embedment& fibre = fibres.emplace_back(embedded(law, random.between(0, 1.4), random.between(0, 6), 6));
        bundle.edges.normal[0][lane] = bundle.edges.tangent[1][lane] = bundle.edges.length[lane] = bundle.weight[lane] =
            1;
        bundle.edges.to[lane] = bundle.edges.to_slot[lane] = 1 + lane;
        set_lane(bundle.direction, lane, {fibre.direction[0], fibre.direction[1], 0});
        bundle.spall_per_force[lane] = fibre.spall_per_force;
        for (int side = 0; side < 2; ++side) {
          bundle.lengths[side][lane] = fibre.lengths[side];
          bundle.compliances[side][lane] = fibre.first_compliance;
        }
      }
      std::array<PullState, kLanes> states;
      double error = 0;
      double sum = 0;
      for (int step = 1; step <= 2000; ++step) {
        const auto size = static_cast<float>(1e-6 * step * step * (1.2 + std::sin(step / 80.0)));
        std::array<NodeVector, 1 + kLanes> motion{}, forces{};
        std::fill(motion.begin() + 1, motion.end(), NodeVector{{size, size / 2, size / 4}});
        pull_fibres(std::array<FibreLaw, 1>{law}, chunk, facets, motion.data(), pulls, forces.data());
        const Vec3 whole{size, size / 2, size / 4};
        for (std::size_t lane = 0; lane < kLanes && norm(whole) > kFibreSlack; ++lane) {
          const Vec3 expected = law.bridge(fibres[lane], (1 - kFibreSlack / norm(whole)) * whole, states[lane]);
          const auto [x, y, z, unused] = forces[1 + lane].linear;
          error += norm(Vec3{x, y, z} - expected);
          sum += norm(expected);
        }
      }
      EXPECT_LT(error, 1e-3 * sum) << instruction_set();
    }
  });
}

// Yang, Wang, Yang and Li 2008: 2% of PVA fibres, random in a plane, across one straight crack.
TEST(FibreLaw, GivesThePublishedBridgingCurveOfPva) {
  constexpr int kPoints = 80;
  constexpr int kSteps = 1000;
  constexpr double kStep = 2e-4;
  const FibreKind pva{12, 0.039, 22e3, 1.31, 1060, 1.08e-3, 0.58, 0.2, 0.33, 500};
  for (const auto& [spalling, peak, opening] : {std::tuple(500.0, 6.7, 0.131), std::tuple(HUGE_VAL, 6.3, 0.130)}) {
    FibreKind kind = pva;
    kind.spalling = spalling;
    const ScalarFibre law(kind);
    std::vector<double> stresses(kSteps);
    for (int a = 0; a < kPoints; ++a) {
      const double angle = (a + 0.5) / kPoints * pi / 2;
      for (int b = 0; b < kPoints; ++b) {
        const double shorter = (b + 0.5) / kPoints * 6;
        const Embedment fibre = embedded(law, angle, shorter, 12 - shorter);
        PullState state;
        for (int i = 0; i < kSteps; ++i)
          stresses[i] += 0.02 / kind.area() * std::cos(angle) / (kPoints * kPoints) *
                         law.bridge(fibre, {(i + 1) * kStep}, state).x;
      }
    }
    const auto highest = std::ranges::max_element(stresses);
    EXPECT_NEAR(*highest, peak, 0.1 * peak);
    EXPECT_NEAR(static_cast<double>(highest - stresses.begin() + 1) * kStep, opening, 0.1 * opening);
  }
}

}  // namespace
}  // namespace ldpm
