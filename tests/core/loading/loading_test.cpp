#include <gmock/gmock.h>

#include <numbers>

#include "common/input_error.h"
#include "core/base/random.h"
#include "core/compile/tables.h"
#include "core/loading/build_loading.h"
#include "core/loading/rig/history.h"
#include "core/loading/rig/pressure.h"
#include "core/loading/specimen/specimen_form.h"
#include "core/mechanics/motion.h"
#include "tests/core/oracle/fixtures.h"

namespace ldpm {
namespace {

using testing::DoubleEq;
using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;

Mesostructure mesh_of(const std::string& shape) {
  return model_from("preset: 'concrete-benchmark' mix { min_size: 5 max_size: 8 } specimen { " + shape +
                    " } test { kind: KIND_HYDROSTATIC pressure: 1 }")
      .mesh;
}

// 120 × 30 × 40 mm.
const Specimen& prism() {
  static const Mesostructure mesh = mesh_of("shape: SHAPE_BOX size: [120, 30, 40]");
  static const Specimen specimen(mesh, {});
  return specimen;
}

Loading loading_of(const std::string& keys, const Specimen& specimen = prism()) {
  v1::JobSpec job = job_from("test { " + keys + " }");
  resolve_test(job);
  ElasticBodies bodies;
  return build_loading(rig_for(compile_test(job, {}), specimen), specimen, bodies);
}

const Gauge& gauge_of(const Loading& loading, const std::string& column) {
  return loading.gauges.at(std::ranges::find(loading.gauges, column, &Gauge::column) - loading.gauges.begin());
}

// What a column reads once the jack has reached its target, which is a load.
double reading_under_load(const Loading& loading, MainGauge gauge) {
  const Action& jack = loading.stages.back().actions[0];
  std::vector<double> loads(loading.actuators.size());
  loads[jack.actuator] = jack.history.back().value;
  EXPECT_EQ(loading.gauges[gauge].channel, kActuatorLoadChannel);
  return dot(loading.gauges[gauge].pattern, loads);
}

Vec3 random_vector(Random& random) { return {random.uniform() - 0.5, random.uniform() - 0.5, random.uniform() - 0.5}; }

// u = G·x, with random rows of G.
struct UniformStrain {
  std::array<Vec3, 3> rows;

  explicit UniformStrain(Random& random) : rows{random_vector(random), random_vector(random), random_vector(random)} {}
  Vec3 at(const Vec3& point) const { return {dot(rows[0], point), dot(rows[1], point), dot(rows[2], point)}; }
  std::vector<double> on(const Specimen& specimen) const {
    std::vector<double> motion;
    for (const Vec3& point : specimen.positions())
      motion.insert(motion.end(), {at(point).x, at(point).y, at(point).z, 0, 0, 0});
    return motion;
  }
};

// The resultant force of nodal loads, and their moment about the origin.
std::pair<Vec3, Vec3> resultant(const Pattern& loads, const Specimen& specimen) {
  Vec3 force;
  Vec3 moment;
  for (const auto& [dof, weight] : loads) {
    const Vec3 load = weight * unit_vector(static_cast<int>(dof % 3));
    if (dof % kDofsPerBody < 3) force += load;
    moment += dof % kDofsPerBody < 3 ? cross(specimen.positions()[dof / kDofsPerBody], load) : load;
  }
  return {force, moment};
}

TEST(History, SpacesItsPointsEvenlyOrByTheirTimes) {
  const auto point = [](double fraction, double value) { return FieldsAre(DoubleEq(fraction), value); };
  const std::array multiples = {1.0, -0.5};
  EXPECT_THAT(history_of(4, {}, {}, 1, 1), ElementsAre(point(1, 4)));
  EXPECT_THAT(history_of(4, multiples, {}, 2, 1),
              ElementsAre(point(0.25, 4), point(0.5, -2), point(0.75, 4), point(1, -2)));
  EXPECT_THAT(history_of(4, multiples, std::array{1.0, 3.0}, 2, 10),
              ElementsAre(point(0.1, 4), point(0.3, -2), point(0.4, 4), point(0.6, -2), point(1, -2)));
}

TEST(History, AlwaysRisesFromAboveZeroToOne) {
  Random random(1);
  for (unsigned trial = 0; trial < 200; ++trial) {
    std::vector<double> times = {trial % 2 * random.uniform()};
    while (times.size() < 2 + trial % 5) times.push_back(times.back() + 0.01 + random.uniform());
    const unsigned cycles = 1 + trial % 7;
    double last = 0;
    for (const HistoryPoint& point : history_of(1, times, times, cycles, (cycles + trial % 3) * times.back())) {
      ASSERT_GT(point.fraction, last) << trial;
      last = point.fraction;
    }
    ASSERT_EQ(last, 1) << trial;
  }
}

TEST(Specimen, APrismHasItsVolumeFacesAndSections) {
  EXPECT_NEAR(prism().volume(), 120 * 30 * 40, 1e-6);
  for (int face = 0; face < 6; ++face) {
    const int axis = face / 2;
    const double area = prism().volume() / prism().size()[axis];
    Vec3 sum;
    for (const Triangle& triangle : prism().faces({.face = static_cast<Face>(face)}))
      sum += prism().area_vector(triangle);
    EXPECT_LT(norm(sum - (face % 2 == 0 ? -area : area) * unit_vector(axis)), 1e-8) << face;
    EXPECT_NEAR(prism().section_at(axis, 3.7 * (1 + face)), area, 1e-8);
    EXPECT_NEAR(prism().nominal_section(axis), area, 1e-8);
  }
  EXPECT_FALSE(has_waist(prism()) || disc_of(prism()) || is_half_disc(prism()));
}

TEST(Specimen, ACylinderIsADiscThatSplitsAtTwoPOverPiDL) {
  const Mesostructure mesh = mesh_of("shape: SHAPE_CYLINDER diameter: 60 height: 30");
  const Specimen cylinder(mesh, {});
  const Disc disc = disc_of(cylinder).value();
  EXPECT_EQ(disc.axis, 2);
  EXPECT_NEAR(disc.diameter, 60, 0.06);
  EXPECT_NEAR(reading_under_load(loading_of("kind: KIND_SPLITTING load: 1000", cylinder), kStress),
              2000 / (std::numbers::pi * disc.diameter * 30), 1e-12);
}

TEST(Specimen, ANotchLeavesItsLigamentAndGetsAMouthGauge) {
  const Mesostructure mesh =
      mesh_of("shape: SHAPE_BOX size: [120, 30, 40] notches { face: FACE_BOTTOM depth: 15 width: 2 }");
  const Specimen beam(mesh, {});
  EXPECT_NEAR(beam.nominal_section(0), 30 * 25, 1e-6);
  Random random(2);
  const UniformStrain strain(random);
  const Loading loading = loading_of("kind: KIND_THREE_POINT_BENDING displacement: 1", beam);
  EXPECT_NEAR(dot(gauge_of(loading, "cmod_mm").pattern, strain.on(beam)), 2 * strain.rows[0].x, 1e-9);
}

TEST(Gauges, ReadAnyUniformStrainExactly) {
  const Loading loading = loading_of(R"(kind: KIND_COMPRESSION displacement: 1
      gauges { name: "clip" kind: KIND_EXTENSION from: [10, 5, 0] to: [40, 5, 40] }
      gauges { name: "foil" kind: KIND_STRAIN direction: [3, 4, 0] factor: 2 }
      gauges { name: "sum" kind: KIND_STRAIN plus: "foil" })");
  Random random(3);
  for (int trial = 0; trial < 10; ++trial) {
    const UniformStrain strain(random);
    const auto read = [&](const char* column) { return dot(gauge_of(loading, column).pattern, strain.on(prism())); };
    const auto along = [&](const Vec3& direction) { return dot(direction, strain.at(direction)); };
    const auto& [x, y, z] = strain.rows;
    EXPECT_NEAR(read("clip_mm"), 50 * along({0.6, 0, 0.8}), 1e-9);
    EXPECT_NEAR(read("foil"), 2 * along({0.6, 0.8, 0}), 1e-9);
    EXPECT_NEAR(read("sum"), z.z + read("foil"), 1e-9);
    EXPECT_NEAR(read("lateral_strain"), (x.x + y.y) / 2, 1e-9);
    EXPECT_NEAR(read("volumetric_strain"), x.x + y.y + z.z, 1e-9);
  }
}

TEST(Pressure, PushesOnAFacesCentroidAndBalancesItselfAllRound) {
  const auto [force, moment] = resultant(unit_pressure(prism(), surface_patch(prism(), {.face = Face::kTop})), prism());
  EXPECT_LT(norm(force - Vec3{0, 0, -3600}), 1e-6);
  EXPECT_LT(norm(moment - cross({60, 15, 40}, force)), 1e-9 * 3600 * 120);

  const Pattern all_round = unit_pressure(prism(), surface_patch(prism(), {.face = Face::kAll}));
  EXPECT_LT(norm(resultant(all_round, prism()).first), 1e-6);
  EXPECT_LT(norm(resultant(all_round, prism()).second), 1e-6);
}

TEST(Platens, CarryTheirNodesRigidlyUnlessTheySlide) {
  Random random(4);
  for (const bool slides : {false, true}) {
    const Loading loading = loading_of(std::string("kind: KIND_COMPRESSION displacement: 1") +
                                       (slides ? " ends: ENDS_SLIDING" : " ends: ENDS_FIXED"));
    const Motion platen(random_vector(random), random_vector(random));
    std::vector<double> motion(loading.dof_count);
    for (int axis = 0; axis < 3; ++axis) {
      motion[dof_of(prism().positions().size(), axis)] = platen.shift[axis];
      motion[dof_of(prism().positions().size(), 3 + axis)] = platen.turn[axis];
    }
    follow_masters(loading.links, motion);
    const std::vector<NodeIndex> top = prism().nodes({.face = Face::kTop});
    Vec3 center;
    for (const NodeIndex node : top) center += prism().positions()[node] / static_cast<double>(top.size());
    for (const NodeIndex node : top) {
      const Vec3 rigid = platen.at(prism().positions()[node] - center);
      ASSERT_LT(norm(Motion(motion, node).shift - (slides ? Vec3{0, 0, rigid.z} : rigid)), 1e-9) << node;
    }
  }
}

TEST(StandardTests, GiveTheJacksLoadAndTheTextbookStress) {
  const std::pair<const char*, double> stresses[] = {
      {"kind: KIND_COMPRESSION", 1000.0 / (120 * 30)},
      {"kind: KIND_TENSION", 1000.0 / (120 * 30)},
      {"kind: KIND_UNIAXIAL_STRAIN", 1000.0 / (120 * 30)},
      {"kind: KIND_TRIAXIAL pressure: 5", 1000.0 / (120 * 30)},
      {"kind: KIND_BIAXIAL stress_ratio: 0.5", 1000.0 / (120 * 30)},
      {"kind: KIND_TENSION_SHEAR path: PATH_4A", 1000.0 / (120 * 30)},
      {"kind: KIND_SPLITTING", 2000 / (std::numbers::pi * 40 * 30)},
      {"kind: KIND_THREE_POINT_BENDING span: 100", 1.5 * 1000 * 100 / (30 * 40 * 40)},
      {"kind: KIND_FOUR_POINT_BENDING span: 90", 1000.0 * 90 / (30 * 40 * 40)},
      {"kind: KIND_FOUR_POINT_SHEAR span: 100 inner_span: 25", 1000.0 * (100 - 25) / (100 + 25) / (30 * 40)}};
  for (const auto& [keys, stress] : stresses) {
    const Loading loading = loading_of(keys + std::string(" load: 1000"));
    EXPECT_NEAR(reading_under_load(loading, kLoad), 1000, 1e-9) << keys;
    EXPECT_NEAR(reading_under_load(loading, kStress), stress, 1e-9) << keys;
  }
  EXPECT_EQ(reading_under_load(loading_of("kind: KIND_HYDROSTATIC pressure: 7"), kStress), 7);
}

TEST(StandardTests, ALeverSharesTheJacksLoadInItsRatio) {
  const Loading loading = loading_of("kind: KIND_FOUR_POINT_SHEAR span: 100 inner_span: 25 load: 1000");
  // With 800 N from the specimen on "top" and 200 N on "outer", the lever needs nothing to hold it.
  std::vector<double> forces(loading.dof_count);
  for (const std::size_t platen : {0, 1}) {
    const Dof travel = dof_of(prism().positions().size() + platen, 2);
    const auto is_its_own = [&](const Link& link) { return link.master == travel && link.weight == 1; };
    forces[std::ranges::find_if(loading.links, is_its_own)->slave] = platen == 0 ? 800 : 200;
  }
  load_masters(loading.links, forces);
  EXPECT_EQ(forces[dof_of(prism().positions().size(), 2)], 800);
  EXPECT_NEAR(forces[dof_of(prism().positions().size() + 1, 2)], 0, 1e-9);
  EXPECT_EQ(loading.stages[0].actions[0].history[0].value, -800);
}

TEST(StandardTests, TheUsersGaugeTakesThePlaceOfOneWithItsName) {
  const Loading loading =
      loading_of("kind: KIND_TENSION load: 10 gauges { name: 'Stress' kind: KIND_LOAD of: 'top' factor: 3 }");
  EXPECT_EQ(reading_under_load(loading, kStress), 30);
}

TEST(StandardTests, FaultsNameTheirKey) {
  const std::pair<const char*, const char*> cases[] = {
      {"kind: KIND_TENSION grip_length: 17", "test.grip_length must be at most 16 mm"},
      {"kind: KIND_THREE_POINT_BENDING span: 121", "test.span is longer than the beam"},
      {"kind: KIND_THREE_POINT_BENDING span: 10", "test.span is too short"},
      {"kind: KIND_THREE_POINT_BENDING ends: ENDS_SLIDING strip_width: 0.1", "test.strip_width is too narrow"},
      {"kind: KIND_THREE_POINT_BENDING control: 'cmod'", "test.control must name"},
      {"kind: KIND_FOUR_POINT_BENDING inner_span: 1", "test.inner_span must be at least"},
      {"kind: KIND_FOUR_POINT_SHEAR inner_span: 110", "test.inner_span must be below the span of 108 mm"},
      {"kind: KIND_SEMI_CIRCULAR_BEND", "test.kind needs a half disc"},
      {"kind: KIND_COMPRESSION supports { on { z: 41 } }", "test.supports[0].on selects no node"}};
  for (const auto& bad : cases) {
    EXPECT_THAT([&] { loading_of(bad.first + std::string(" displacement: 1")); },
                testing::ThrowsMessage<InputError>(HasSubstr(bad.second)));
  }
}

}  // namespace
}  // namespace ldpm
