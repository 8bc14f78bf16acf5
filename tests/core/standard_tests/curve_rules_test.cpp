// The rules that judge a curve, on made-up rows.
#include <gmock/gmock.h>

#include "common/results/figures.h"
#include "common/results/notices.h"
#include "core/standard_tests/curve_figures.h"
#include "core/standard_tests/failure.h"
#include "tests/core/oracle/fixtures.h"

namespace ldpm {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

struct MadeUpCurve {
  Loading loading;
  std::vector<Row> rows;

  // Each point is a travel and a load. They are also the strain, the stress and the opening of the mouth.
  explicit MadeUpCurve(const std::vector<std::pair<double, double>>& points) {
    loading.gauges = {{"", kDisplacementChannel}, {"", kActuatorLoadChannel, {{0, 1}}}, {}, {}, {"cmod_mm"}};
    loading.stages = {{.actions = {{0, Control::kDisplacement}}}};
    for (const auto& [travel, load] : points) rows.push_back({.gauges = {travel, load, travel, load, travel}});
  }

  Curve curve() const {
    const auto peak = std::ranges::max_element(rows, {}, [](const Row& row) { return row.gauges[kLoad]; });
    return {loading, rows, static_cast<std::size_t>(peak - rows.begin())};
  }
  bool fails() const { return first_failure(curve(), /*halves_carry_on=*/false).has_value(); }
};

// A cube of 40 mm.
const Specimen& made_up_cube() {
  static const Mesostructure mesh = model_from(
                                        "preset: 'concrete-benchmark' solver { elastic: true } specimen { shape: "
                                        "SHAPE_BOX size: [40, 40, 40] } test { kind: KIND_HYDROSTATIC pressure: 1 }")
                                        .mesh;
  static const Specimen specimen(mesh, {});
  return specimen;
}

LabReport report_on(const char* kind, const MadeUpCurve& made, TestSpec test = {}, const MaterialFacts& material = {}) {
  test.kind = &standard_test(kind);
  test.main.actions.resize(1);
  return lab_report({test, made_up_cube(), made.curve(), {}, material});
}

std::vector<std::string> codes_in(const LabReport& report) {
  std::vector<std::string> codes;
  for (const Notice& doubt : report.doubts) codes.emplace_back(doubt.code->name);
  return codes;
}

const MadeUpCurve kBroken({{0, 0}, {1, 100}, {2, 50}});
const MadeUpCurve kRising({{0, 0}, {1, 100}, {2, 150}});
const TestSpec kSliding{.platen = {.contact = Contact::kSliding}};

TEST(Failure, NeedsAFallOfThreePercentAsThePlatenMovesOn) {
  EXPECT_FALSE(MadeUpCurve({{0, 0}, {1, 100}, {2, 97.5}}).fails());
  EXPECT_TRUE(MadeUpCurve({{0, 0}, {1, 100}, {2, 96.5}}).fails());
  EXPECT_FALSE(MadeUpCurve({{0, 0}, {1, 100}, {0.5, 50}}).fails());
}

TEST(Failure, IsNotALoadThatAnActionLowersButIsACollapse) {
  MadeUpCurve lowered = kBroken;
  lowered.loading.stages[0].actions[0].control = Control::kLoad;
  EXPECT_FALSE(lowered.fails());
  lowered.rows.back().collapsed = true;
  EXPECT_TRUE(lowered.fails());
}

TEST(Failure, OfASplitCylinderIsItsFirstPauseAfterItHasSettled) {
  const MadeUpCurve split({{0, 0}, {0.1, 10}, {0.2, 9}, {1, 100}, {1.1, 101}, {1.15, 101}, {2, 150}});
  EXPECT_FALSE(split.fails());
  const Failure failure = first_failure(split.curve(), /*halves_carry_on=*/true).value();
  EXPECT_EQ(failure.peak.gauges[kLoad], 101);
  EXPECT_EQ(failure.shown_by.gauges[kDisplacement], 1.15);
}

TEST(Failure, UnderPressureMayBeAPlateauThatDissipates) {
  MadeUpCurve flowing({{0, 0}, {1, 90}, {2.1, 99.5}, {3, 100}});
  TestSpec confined = kSliding;
  confined.pressure = 20;
  EXPECT_THAT(codes_in(report_on("triaxial", flowing, confined)), ElementsAre("no-peak"));
  flowing.rows[2].energies = {.internal_work = {10, 0}, .stored = {4, 0}};
  EXPECT_THAT(codes_in(report_on("triaxial", flowing, confined)), IsEmpty());
  EXPECT_THAT(codes_in(report_on("triaxial", flowing, kSliding)), ElementsAre("no-peak"));
  flowing.rows[2].gauges[kLoad] = 98.5;
  EXPECT_THAT(codes_in(report_on("triaxial", flowing, confined)), ElementsAre("no-peak"));
}

TEST(Doubts, OfCompressionFollowTheEndsThePeakAndTheFibres) {
  EXPECT_THAT(codes_in(report_on("compression", kBroken, kSliding)), IsEmpty());
  EXPECT_THAT(codes_in(report_on("compression", kRising, kSliding)), ElementsAre("no-peak"));
  EXPECT_THAT(codes_in(report_on("compression", kBroken)), ElementsAre("bonded-ends"));
  EXPECT_THAT(report_on("compression", kRising).doubts.at(0).text, testing::HasSubstr("Bonded ends may keep"));
  EXPECT_THAT(codes_in(report_on("compression", kBroken, kSliding, {.has_fibres = true})),
              ElementsAre("fibres-confine"));
}

TEST(Doubts, OfSplittingTellCrushedHalvesAndWideStrips) {
  TestSpec wide;
  wide.strip_width = 15;
  EXPECT_THAT(codes_in(report_on("splitting", kBroken, wide)), IsEmpty());
  EXPECT_THAT(codes_in(report_on("splitting", MadeUpCurve({{0, 0}, {1, 100}, {1.1, 90}, {2, 111}}), wide)),
              ElementsAre("split-before-peak"));
  EXPECT_THAT(codes_in(report_on("splitting", MadeUpCurve({{0, 0}, {1, 100}, {1.1, 90}, {1.2, 109}}), wide)),
              IsEmpty());
  EXPECT_THAT(codes_in(report_on("splitting", MadeUpCurve({{0, 0}, {0.3, 30}, {1.6, 100}, {1.7, 90}}), wide)),
              ElementsAre("wide-strips"));
}

TEST(Doubts, OfAPlateOnNarrowStripsNameAWidthThatMendsThem) {
  TestSpec plywood{.platen = {.plate = PlateSpec{}}, .strip_width = made_up_cube().node_spacing()};
  const LabReport report = report_on("splitting", kBroken, plywood);
  ASSERT_THAT(codes_in(report), ElementsAre("patchy-plate"));
  const std::string& text = report.doubts[0].text;
  plywood.strip_width = std::stod(text.substr(text.rfind(" to ") + 4));
  EXPECT_THAT(codes_in(report_on("splitting", kBroken, plywood)), IsEmpty());
}

TEST(LabReport, OfAnElasticRunHasNeitherAStrengthNorDoubts) {
  const LabReport report = report_on("compression", kRising, {}, {.is_elastic = true});
  ASSERT_EQ(report.figures.size(), 1U);
  EXPECT_TRUE(report.figures[0].figure == Figure("secant_modulus_MPa"));
  EXPECT_DOUBLE_EQ(std::get<double>(report.figures[0].value), 100);
  EXPECT_THAT(codes_in(report), IsEmpty());
}

TEST(CurveFigures, TheChordModulusLeavesOutAToe) {
  EXPECT_DOUBLE_EQ(chord_modulus(MadeUpCurve({{0, 0}, {1, 20}, {2, 100}}).rows, 100), 80);
}

TEST(CurveFigures, ResidualStressesCountFromTheMouthThatThePrestressLeft) {
  MadeUpCurve beam({{0, 0}, {-1, 0}, {-0.9, 10}, {0.1, 5}});
  beam.loading.stages.insert(beam.loading.stages.begin(), {.role = Stage::Role::kPrestress});
  beam.rows[2].stage = beam.rows[3].stage = 1;
  EXPECT_DOUBLE_EQ(stress_by_opening(beam.curve(), 0.5, StressAt::kOpening).value(), 8);
  EXPECT_DOUBLE_EQ(stress_by_opening(beam.curve(), 0.5, StressAt::kGreatest).value(), 10);
  EXPECT_FALSE(stress_by_opening(beam.curve(), 1.5, StressAt::kOpening));
}

}  // namespace
}  // namespace ldpm
