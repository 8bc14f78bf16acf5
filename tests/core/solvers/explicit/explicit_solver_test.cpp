#include <gmock/gmock.h>

#include <atomic>
#include <random>

#include "common/results/notices.h"
#include "core/elements/facets/facet_forces.h"
#include "core/output/curve_review.h"
#include "core/solvers/driver.h"
#include "core/solvers/linear/elastic_constants.h"
#include "tests/core/oracle/fixtures.h"
#include "tests/core/oracle/scalar_lattice.h"

namespace {
std::atomic<std::size_t> allocations = 0;
}

void* operator new(std::size_t size) {
  ++allocations;
  return std::malloc(size);
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

namespace ldpm {
namespace {

using testing::HasSubstr;

const std::string kCube = R"(preset: "concrete-benchmark" specimen { shape: SHAPE_BOX size: [50, 50, 50] }
                             test { kind: KIND_COMPRESSION ends: ENDS_FIXED displacement: 0.4 })";

std::vector<Row> solve(const ParticleModel& model) {
  Driver driver(model);
  std::vector<Row> rows;
  while (!driver.finished()) {
    if (driver.step()) rows.push_back(driver.row());
  }
  return rows;
}

// The first jolt wakes every edge.
TEST(FacetForces, MatchTheScalarLatticeOnEveryInstructionSet) {
  const ParticleModel model = model_from(kCube);
  const ConcreteParameters material = preset_parameters("concrete-2011-c");
  for_each_instruction_set([&] {
    ScalarLattice oracle(model.mesh, material);
    const auto update = [&](auto motion, auto forces) { oracle.update(motion, forces); };
    EXPECT_LT(distance_from_oracle(model, *make_kernel(material), 0.05, 2e-4, update), 1e-4) << instruction_set();
  });
}

// The strains grow so slowly that the edges wake a few at a time.
TEST(FacetForces, MatchTheScalarLatticeWhileTheirEdgesWake) {
  const ParticleModel model = model_from(kCube);
  const ConcreteParameters material = preset_parameters("concrete-2011-c");
  for_each_instruction_set([&] {
    for (const double noise : {1e-5, 1e-4, 4e-4}) {
      ScalarLattice oracle(model.mesh, material);
      const auto update = [&](auto motion, auto forces) { oracle.update(motion, forces); };
      EXPECT_LT(distance_from_oracle(model, *make_kernel(material), noise, -noise / 100, update), 1e-3)
          << instruction_set() << " " << noise;
    }
  });
}

TEST(FacetForces, KeepNoStateUntilAFacetLeavesTheElasticRange) {
  const ParticleModel model = model_from(kCube);
  const auto kernel = make_kernel(preset_parameters("concrete-benchmark"));
  const double cracking = kernel->elastic_range().value_or(ElasticRange{}).cracking_strain;
  FacetForces facets(model.mesh, model.lattice, {kernel.get()});
  const auto rows_awake_at = [&](double strain) {
    std::vector<double> motion(dof_of(model.lattice.node_count, 0));
    std::vector<double> forces(motion.size());
    for (std::size_t node = 0; node < model.lattice.node_count; ++node)
      motion[dof_of(node, 2)] = strain * model.mesh.positions[node].z;
    facets.update(motion, forces);
    std::size_t rows = 0;
    for (const ChunkState& state : facets.states()) rows += state.facets.stresses.size();
    return rows;
  };
  EXPECT_EQ(rows_awake_at(0.99 * cracking), 0);
  const std::size_t few = rows_awake_at(1.05 * cracking);
  EXPECT_GT(few, 0);
  EXPECT_GT(rows_awake_at(20 * cracking), 3 * few);
}

double uniform_strain_modulus(const ParticleModel& model, double poisson_ratio) {
  std::vector<double> motion(dof_of(model.lattice.node_count, 0));
  for (std::size_t node = 0; node < model.lattice.node_count; ++node) {
    for (int axis = 0; axis < 3; ++axis) {
      motion[dof_of(node, axis)] = (axis == 2 ? 1 : -poisson_ratio) * model.mesh.positions[node][axis];
    }
  }
  const auto kernel = make_kernel(model.materials[0].elastic);
  FacetForces facets(model.mesh, model.lattice, {kernel.get()});
  std::vector<double> forces(motion.size());
  facets.update(motion, forces);
  return 2 * facets.stored_energy().total() / volume_of(model.mesh);
}

TEST(ElasticConstants, FollowTheMicroplaneEstimatesOnThePapersCube) {
  ParticleModel model = model_from(R"(preset: "concrete-benchmark" specimen { shape: SHAPE_BOX size: [100, 100, 100] }
      mix { cement: 300 water_cement_ratio: 0.5 min_size: 4 max_size: 8 } test { kind: KIND_TENSION displacement: 1 })");
  for (const double alpha : {0.1, 0.25, 0.5, 1.0, 1.5}) {
    model.materials[0].elastic = model.materials[0].stiffest = {1000, alpha};
    Assembly lattice;
    lattice.add(make_facets(model.mesh, model.lattice, model.materials));
    const ElasticConstants measured = measure_elastic_constants(model.mesh, lattice, poisson_ratio_for(alpha));
    const double modulus = 1000 * (2 + 3 * alpha) / (4 + alpha);
    const double ratio = (1 - alpha) / (4 + alpha);
    // A uniform strain bounds a lattice whose nodes relax. The paper offers Eq. 15 as an estimate, which a tenth would
    // spoil. Labs report ν to two decimals.
    EXPECT_LT(measured.young_modulus, uniform_strain_modulus(model, ratio)) << alpha;
    EXPECT_LT(measured.young_modulus, modulus) << alpha;
    EXPECT_GT(measured.young_modulus, 0.9 * modulus) << alpha;
    EXPECT_NEAR(measured.poisson_ratio, ratio, 0.01) << alpha;
  }
}

TEST(ExplicitSolver, TheAdaptivePaceGivesTheCurveOfASlowRun) {
  const ParticleModel model = model_from(kCube);
  const std::vector<Row> rows = solve(model);
  const std::vector<Row> slow = solve(model_from(kCube + "solver { steps: 12000 }"));
  const CurveReview review = review_curve(rows, model.settings);
  const double peak = slow[review_curve(slow, model.settings).peak_row].gauges[kLoad];
  EXPECT_NEAR(rows[review.peak_row].gauges[kLoad], peak, 0.005 * peak);
  EXPECT_NEAR(rows.back().gauges[kLoad], slow.back().gauges[kLoad], 0.02 * peak);
  EXPECT_EQ(rows.back().gauges[kDisplacement], 0.4);
  EXPECT_LT(review.energy_error, 1e-3);
  EXPECT_THAT(review.notices, testing::IsEmpty());
}

TEST(ExplicitSolver, TakesExactlyTheStepsAskedForAndWarnsIfTheyAreTooFew) {
  for (const int steps : {10, 23, 41}) {
    const ParticleModel model = model_from(kCube + "solver { steps: " + std::to_string(steps) + " }");
    const std::vector<Row> rows = solve(model);
    EXPECT_NEAR(rows.back().time / 1e-6, steps, 1e-6);
    EXPECT_EQ(rows.back().gauges[kDisplacement], 0.4);
    EXPECT_THAT(review_curve(rows, model.settings).notices,
                testing::Contains(testing::Field(&Notice::code, NoticeCode("inertia"))));
  }
}

TEST(ExplicitSolver, FindsTheStableLimitWithinAFewPercent) {
  EXPECT_NO_THROW(solve(model_from(kCube + "solver { step_factor: 0.98 steps: 1000 }")));
  EXPECT_THROW(solve(model_from(kCube + "solver { step_factor: 1.05 elastic: true }")), SolverFailure);
}

TEST(ExplicitSolver, StaysStableWhenDensifiedFacetsAreStiffer) {
  const ParticleModel model = model_from(
      kCube +
      "material { densification_ratio: 3 } test { kind: KIND_UNIAXIAL_STRAIN ends: ENDS_SLIDING displacement: 3 }");
  const std::vector<Row> rows = solve(model);
  EXPECT_GT(rows.back().gauges[kStress], 3 * 150);
  EXPECT_LT(review_curve(rows, model.settings).energy_error, 1e-3);
}

TEST(ExplicitSolver, UniaxialStrainStartsAtTheConstrainedModulus) {
  const ParticleModel model =
      model_from(kCube + "test { kind: KIND_UNIAXIAL_STRAIN ends: ENDS_SLIDING displacement: 0.005 }");
  const Row last = solve(model).back();
  const double constrained = 60273 * (3 + 2 * 0.25) / 5;
  EXPECT_NEAR(last.gauges[kStress] / last.gauges[kStrain], constrained, 0.05 * constrained);
}

TEST(ExplicitSolver, AStepAllocatesOnlyWhenAChunkWakes) {
  const auto allocations_of = [](const ParticleModel& model) {
    Driver driver(model);
    driver.step();
    const std::size_t before = allocations;
    for (int step = 0; step < 300; ++step) driver.step();
    return allocations - before;
  };
  EXPECT_EQ(allocations_of(model_from(kCube + "test { displacement: 0.005 } solver { steps: 400 }")), 0);
  constexpr std::size_t kArraysOfAChunk = 40;
  const ParticleModel crushed = model_from(kCube);
  EXPECT_LT(allocations_of(crushed), kArraysOfAChunk * crushed.lattice.chunks.size());
}

}  // namespace
}  // namespace ldpm
