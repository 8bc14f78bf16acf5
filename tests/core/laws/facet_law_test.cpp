#include <gtest/gtest.h>

#include <iostream>
#include <random>

#include "tests/core/oracle/fixtures.h"
#include "tests/core/oracle/lone_facets.h"
#include "tests/core/oracle/oracle_facet.h"

namespace ldpm {
namespace {

// Between them these reach every branch and every limiting value of the law.
std::vector<ConcreteParameters> materials() {
  std::vector<ConcreteParameters> all(9, preset_parameters("concrete-benchmark"));
  all[1] = preset_parameters("concrete-2011-b");
  all[2] = preset_parameters("concrete-2011-c");
  all[3].compaction.residual_hardening = all[3].compaction.volumetric_offset = 0;
  all[3].compaction.deviatoric_coupling = 0.5;
  all[3].friction = {0.4, 0.1, 0};
  all[4].fracture.unloading_factor = 1;
  all[4].friction = {0.3, 0.1, 1e9};
  all[5].fracture.unloading_factor = 0.5;
  all[5].fracture.softening_exponent = 0;
  all[5].elastic.alpha = 1;
  all[6].cohesion = {80, 0.005, 0.12};
  all[7] = all[5];
  all[7].cohesion = {1000, 0.5};
  all[8].cohesion = {80, 0.005, 0.12, 0.5};
  return all;
}

// The share of steps on which the kernel is within 0.1% of the oracle, or of σt where the stress is less than that.
template <class Parameters>
double agreement_on_random_paths(const Parameters& material, unsigned seed, double length_scale = 1) {
  constexpr int kLegs = 12;
  constexpr int kSteps = 25;
  std::mt19937 random(seed);
  const auto between = [&](double low, double high) { return std::lerp(low, high, random() / 0x1p32); };
  PerLane<double> lengths;
  PerLane<double> sizes;
  for (double& length : lengths) length = length_scale * between(2, 40);
  for (double& size : sizes) size = std::pow(10, between(-4.5, -1.4));
  LoneFacets kernel(make_kernel(material), lengths);
  PerLane<OracleFacet> oracle{};
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    oracle[lane].confinement = static_cast<double>(lane % 4) / 5;
    kernel.set_confinement(lane, oracle[lane].confinement);
  }
  PerLane<double> volumetric{};
  int agreed = 0;
  for (int leg = 0; leg < kLegs; ++leg) {
    PerLane<std::pair<Vec3, double>> changes;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const double shear = leg % 4 == 0 ? 0 : 1;
      const Vec3 target = sizes[lane] * Vec3{between(-1, 1), shear * between(-1, 1), shear * between(-1, 1)};
      changes[lane] = {(target - oracle[lane].strain) / kSteps,
                       (sizes[lane] * between(-1, 0.3) - volumetric[lane]) / kSteps};
    }
    for (int step = 0; step < kSteps; ++step) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        volumetric[lane] += changes[lane].second;
        oracle[lane].update(material, lengths[lane], oracle[lane].strain + changes[lane].first, volumetric[lane]);
        kernel.set_strain(lane, oracle[lane].strain, volumetric[lane]);
      }
      kernel.update();
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const double scale = std::max(norm(oracle[lane].stress), material.fracture.tensile_strength);
        agreed += norm(kernel.stress(lane) - oracle[lane].stress) <= 1e-3 * scale;
      }
    }
  }
  return agreed / static_cast<double>(kLegs * kSteps * kLanes);
}

TEST(ConcreteLaw, EveryInstructionSetAgreesWithTheOracleOnRandomPaths) {
  for_each_instruction_set([] {
    std::cout << "checking " << instruction_set() << "\n";
    for (const ConcreteParameters& material : materials()) {
      for (unsigned seed = 0; seed < 10; ++seed) {
        EXPECT_EQ(agreement_on_random_paths(material, seed), 1) << instruction_set() << ", seed " << seed;
      }
    }
  });
}

TEST(RockLaw, EveryInstructionSetAgreesWithTheOracleOnRandomPaths) {
  std::vector<RockParameters> rocks(2, sandstone_parameters());
  rocks[1].compaction.volumetric_offset = 0.1;
  rocks[1].compaction.residual_hardening = 1000;
  rocks[1].compaction.deviatoric_coupling = 0.6;
  rocks[1].fissure_opening = 0.002;
  for_each_instruction_set([&] {
    for (const RockParameters& rock : rocks) {
      for (unsigned seed = 0; seed < 20; ++seed) {
        EXPECT_EQ(agreement_on_random_paths(rock, seed, 0.02), 1) << instruction_set() << ", seed " << seed;
      }
    }
  });
}

TEST(RockLaw, PressureTakesAFacetThroughTheFourPartsOfItsCurve) {
  PerLane<double> lengths;
  lengths.fill(0.2);
  LoneFacets facet(make_kernel(sandstone_parameters()), lengths);
  const auto pressure_at = [&](double strain) {
    facet.set_strain(0, {-strain, 0, 0}, -strain);
    facet.update();
    return -facet.stress(0).x;
  };
  const double offset = 0.0002 / 0.2;
  const double onset = 148 / 27155.0;
  const double knee = 148 + 3.5 * onset * 2037;
  EXPECT_NEAR(pressure_at(0.001), 0.34 * 27155 * 0.001, 0.01);
  EXPECT_NEAR(pressure_at(0.005), 27155 * (0.005 - offset), 0.01);
  EXPECT_NEAR(pressure_at(offset + onset + 0.01), 148 + 20.37, 0.01);
  EXPECT_NEAR(pressure_at(offset + 4.5 * onset + 0.01), knee * std::exp(0.01 * 3.5 * 2037 / knee), 0.01);
}

// The work done along a path of pure normal strain, per area of facet.
double work_along(const ConcreteParameters& material, double length, std::initializer_list<double> corners) {
  constexpr int kSteps = 4000;
  PerLane<double> lengths;
  lengths.fill(length);
  LoneFacets facets(make_kernel(material), lengths);
  double work = 0;
  double start = 0;
  for (const double end : corners) {
    for (int step = 1; step <= kSteps; ++step) {
      const double before = facets.stress(0).x;
      facets.set_strain(0, {std::lerp(start, end, static_cast<double>(step) / kSteps), 0, 0}, 0);
      facets.update();
      work += (before + facets.stress(0).x) / 2 * (end - start) / kSteps * length;
    }
    start = end;
  }
  return work;
}

TEST(ConcreteLaw, BreakingAFacetTakesTheFractureEnergyWhateverItsLength) {
  const ConcreteParameters material = preset_parameters("concrete-benchmark");
  const double fracture_energy = 500 * 3.44 * 3.44 / (2 * 60273);
  for (const double length : {5, 20, 200}) {
    EXPECT_NEAR(work_along(material, length, {1e-4, 0.2 / length}), fracture_energy, 1e-3 * fracture_energy);
  }
}

TEST(ConcreteLaw, ATailAddsItsShareOfEnergyWhateverTheFacetsLength) {
  ConcreteParameters material = preset_parameters("concrete-benchmark");
  material.cohesion = {100, 1, 0.12};
  const double energy = (0.88 + 0.12 * 16) * 500 * 3.44 * 3.44 / (2 * 60273);
  for (const double length : {5, 20, 200})
    EXPECT_NEAR(work_along(material, length, {1e-4, 0.2 / length, 3 / length}), energy, 1e-3 * energy);
}

TEST(ConcreteLaw, SlidingOffItsCohesionTakesAFacetTheSameWorkWhateverItsLength) {
  constexpr int kSteps = 20000;
  constexpr double kLength = 400;
  constexpr double kPressure = 0.1;
  ConcreteParameters material = preset_parameters("concrete-benchmark");
  material.friction = {0, 0, 0};
  const double cohesion = material.fracture.shear_strength;
  material.cohesion = {kLength, kPressure / cohesion};
  const double decay_slip = kLength * cohesion / (2 * material.elastic.shear_modulus());
  const double step = 20 * decay_slip / kSteps;
  PerLane<double> lengths;
  for (std::size_t lane = 0; lane < kLanes; ++lane) lengths[lane] = 2 + 2 * static_cast<double>(lane);
  LoneFacets facets(make_kernel(material), lengths);
  PerLane<double> works{};
  for (std::size_t lane = 1; lane < kLanes; lane += 2) facets.set_confinement(lane, kPressure);
  for (int i = 1; i <= kSteps; ++i) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) facets.set_strain(lane, {-1e-6, i * step / lengths[lane], 0}, 0);
    facets.update();
    for (std::size_t lane = 0; lane < kLanes; ++lane) works[lane] += facets.stress(lane).y * step;
  }
  for (std::size_t lane = 0; lane < kLanes; ++lane)
    EXPECT_NEAR(works[lane] / (cohesion * decay_slip), lane % 2 == 0 ? 1 : 2, 0.01) << lane;
}

TEST(ConcreteLaw, ACrackThatHasSlidFarHasItsFrictionButNoMoreThanItsCohesion) {
  constexpr int kSteps = 2000;
  constexpr double kLength = 10;
  ConcreteParameters material = preset_parameters("concrete-benchmark");
  material.friction = {0, 0, 0};
  material.cohesion = {.characteristic_length = 80, .crack_friction = 0.5};
  PerLane<double> lengths;
  lengths.fill(kLength);
  LoneFacets facets(make_kernel(material), lengths);
  const auto pressure = [](std::size_t lane) { return 4.0 * static_cast<double>(lane + 1); };
  for (int i = 1; i <= kSteps; ++i) {
    for (std::size_t lane = 0; lane < kLanes; ++lane)
      facets.set_strain(lane, {-pressure(lane) / material.elastic.normal_modulus, i / kLength / kSteps, 0}, 0);
    facets.update();
  }
  for (std::size_t lane = 0; lane < kLanes; ++lane)
    EXPECT_NEAR(facets.stress(lane).y, std::min(0.5 * pressure(lane), material.fracture.shear_strength), 0.01) << lane;
}

TEST(ConcreteLaw, ACycleDissipatesNothingWhenTheUnloadingFactorIsOne) {
  ConcreteParameters material = preset_parameters("concrete-benchmark");
  const double first_loading = work_along(material, 10, {1e-3});
  EXPECT_GT(work_along(material, 10, {1e-3, 0, 1e-3}), 1.5 * first_loading);
  material.fracture.unloading_factor = 1;
  EXPECT_NEAR(work_along(material, 10, {1e-3, 0, 1e-3}), first_loading, 1e-3 * first_loading);
}

}  // namespace
}  // namespace ldpm
