#include "core/job/validate.h"

#include <gmock/gmock.h>

#include "core/compile/compile.h"
#include "core/compile/tables.h"
#include "ldpm/v1/report.pb.h"
#include "spec/job_files/presets.h"
#include "spec/problems.h"
#include "spec/schema.h"
#include "tests/core/oracle/fixtures.h"

namespace ldpm {
namespace {

using testing::HasSubstr;

const std::string kTest = "test { kind: KIND_TENSION displacement: 0.1 }";
const std::string kBox = "specimen { shape: SHAPE_BOX size: [40, 40, 40] }" + kTest;
const std::string kJob = "preset: 'concrete-benchmark'" + kBox;

std::string problem_of(const std::string& text) {
  const v1::Validation verdict = validate(job_from(text), "");
  return verdict.problems().empty() ? "" : describe(verdict.problems(0));
}

TEST(Resolve, KeysOverrideThePresetAndResolvingTwiceChangesNothing) {
  const v1::JobSpec job = resolve(job_from(kJob + "material { tensile_strength: 2 } mix { max_size: 10 }"));
  EXPECT_EQ(job.material().tensile_strength(), 2);
  EXPECT_EQ(job.material().normal_modulus(), 60273);
  EXPECT_EQ(job.mix().max_size(), 10);
  EXPECT_EQ(job.mix().min_size(), 6);
  EXPECT_EQ(resolve(job).SerializeAsString(), job.SerializeAsString());
}

TEST(Resolve, LaboratoryConstantsGiveTheLawsParameters) {
  const v1::JobSpec resolved = resolve(job_from(kJob + R"(mix { aggregate_cement_ratio: 5 }
      material { young_modulus: 30000 poisson_ratio: 0.2 tensile_strength: 4 fracture_energy: 0.032 })"));
  EXPECT_EQ(resolve(resolved).SerializeAsString(), resolved.SerializeAsString());
  const v1::JobSpec job = with_normal_modulus(resolved);
  EXPECT_NEAR(job.material().normal_modulus(), 50000, 1e-6);
  EXPECT_NEAR(job.material().alpha(), 1.0 / 6, 1e-12);
  EXPECT_NEAR(job.material().characteristic_length(), 200, 1e-9);
  EXPECT_NEAR(job.material().density(), 2400, 1e-9);
  EXPECT_EQ(resolve(job).SerializeAsString(), job.SerializeAsString());
}

TEST(Resolve, APresetLeavesOutWhatAnotherLawDoesNotTake) {
  const v1::JobSpec job =
      resolve(job_from(kJob + R"(preset: "bleurswiller-sandstone" material { law: LAW_CONCRETE })"));
  EXPECT_EQ(job.material().normal_modulus(), 27155);
  EXPECT_FALSE(job.material().has_fissure_closure());
  EXPECT_EQ(resolve(job).SerializeAsString(), job.SerializeAsString());
}

TEST(Presets, EachIsAWholeMaterial) {
  ASSERT_GE(presets().size(), 14U);
  for (const v1::JobSpec& preset : presets()) {
    const bool lacks_cells = !preset.has_mix() && !preset.has_voronoi();
    const v1::JobSpec job =
        resolve(job_from(kBox + "preset: '" + preset.preset() + "'" +
                         (lacks_cells ? "mix { min_size: 4 max_size: 8 aggregate_fraction: 0.7 }" : "")));
    EXPECT_EQ(job.material().law(), preset.material().law()) << preset.preset();
  }
}

TEST(StandardTests, AreThoseOfTheSchema) {
  EXPECT_EQ(standard_tests().size(), std::size_t{v1::Test::Kind_MAX});
  for (int number = 1; number <= v1::Test::Kind_MAX; ++number) {
    v1::Test test;
    test.set_kind(static_cast<v1::Test::Kind>(number));
    EXPECT_EQ(kind_of(test).name, enum_word(*v1::Test::Kind_descriptor()->FindValueByNumber(number)));
  }
}

TEST(Validate, GivesEachWarningItsCodeAndKey) {
  const v1::Validation verdict = validate(job_from(kJob + "test { duration: 3 } material { density: 24 }"), "");
  std::vector<std::string> found;
  for (int i = 0; i < verdict.notices_size(); ++i) {
    found.push_back(verdict.notices(i).code() + " " + verdict.notices(i).key());
    EXPECT_EQ(verdict.notices(i).text(), verdict.warnings(i));
  }
  EXPECT_THAT(found, testing::ElementsAre("unlikely-value material.density", "no-effect test.duration"));
}

TEST(Validate, NamesTheKeyAndTheRemedy) {
  const std::pair<std::string, const char*> cases[] = {
      {kBox + "preset: 'concrete-benchmrk'", "did you mean concrete-benchmark?"},
      {kBox + "preset: 'concrete-2011-a'", "mix.min_size is missing"},
      {kBox + "mix { min_size: 4 max_size: 8 aggregate_fraction: 0.7 }",
       "material.alpha is missing; give it, or a preset"},
      {kJob + "material { alpha: 0.2 poisson_ratio: 0.2 }", "material.poisson_ratio takes the place of material.alpha"},
      {kJob + "material { characteristic_length: 10 }", "is 10 mm, but the mesh has an edge of"},
      {kJob + "specimen { height: 10 }", "specimen.height does not apply to specimen.shape = \"box\""},
      {kJob + "mix { cement: 2000 }", "mix.cement leaves no room"},
      {kJob + "mix { min_size: 0.01 max_size: 0.02 }", "over the limit"},
      {kJob + "material { tensile_strength: nan }", "material.tensile_strength"}};
  for (const auto& [job, expected] : cases) EXPECT_THAT(problem_of(job), HasSubstr(expected));
  EXPECT_EQ(problem_of(kJob), "");
}

}  // namespace
}  // namespace ldpm
