#include "core/job/validate.h"

#include <gmock/gmock.h>

#include "core/job/resolve.h"
#include "core/models/families.h"
#include "core/models/particles/ldpm_material.h"
#include "ldpm/v1/report.pb.h"
#include "spec/preset_names.h"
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

TEST(Presets, TheListForFormsIsThatOfTheFamilies) {
  std::vector<std::pair<std::string, std::string>> presets;
  const auto word = [](v1::Material::Law law) {
    return enum_word(*v1::Material::Law_descriptor()->FindValueByNumber(law));
  };
  for (int number = 1; number <= v1::Material::Law_MAX; ++number) {
    const ModelFamily& family = family_of(static_cast<v1::Material::Law>(number));
    EXPECT_EQ(family.law(), number);
    for (const Preset& preset : family.presets()) presets.emplace_back(preset.name, word(family.law()));
  }
  EXPECT_EQ(presets, decltype(presets)(kPresetLaws.begin(), kPresetLaws.end()));
  EXPECT_EQ(word(family_of(v1::Material::LAW_UNSPECIFIED).law()), kDefaultLaw);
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
