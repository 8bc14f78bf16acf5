#include "spec/job_files/study_plan.h"

#include <gmock/gmock.h>

#include "common/input_error.h"
#include "ldpm/v1/study.pb.h"
#include "spec/job_files/selector.h"

namespace ldpm {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

constexpr std::string_view kTriaxialJob = "[specimen]\nshape = 'box'\nsize = [40, 40, 40]\n[test]\nkind = 'triaxial'\n";

std::string refusal(const StudyOptions& options) {
  try {
    plan_study(kTriaxialJob, "job", options);
  } catch (const std::runtime_error& error) {
    return error.what();
  }
  return "accepted";
}

TEST(StudyPlan, SweepsFormAGridOfListsAndUnits) {
  const v1::StudyPlan plan =
      plan_study(kTriaxialJob, "job",
                 {"Grid", "1-3, 15", {"specimen.size=[40,40,40], [5 cm,50,60]", "test.pressure=10,0.04 GPa"}});
  EXPECT_THAT(plan.seeds(), ElementsAre(1, 2, 3, 15));
  ASSERT_EQ(plan.points_size(), 4);
  EXPECT_THAT(plan.points(1).spec().specimen().size(), ElementsAre(40, 40, 40));
  EXPECT_THAT(plan.points(2).spec().specimen().size(), ElementsAre(50, 50, 60));
  EXPECT_DOUBLE_EQ(plan.points(3).spec().test().pressure(), 40);
  EXPECT_EQ(plan.points(3).settings(1).value(), "0.04 GPa");
}

TEST(StudyPlan, QuotesProtectCommas) {
  EXPECT_THAT(parse_sweep(R"(name="a,\"b", Ann's,'c,d')").values, ElementsAre(R"("a,\"b")", "Ann's", "'c,d'"));
}

TEST(StudyPlan, RefusalsNameTheValue) {
  EXPECT_THAT(refusal({.sweeps = {"test.pressure=10,4 kg"}}), HasSubstr("--sweep test.pressure=4 kg"));
  EXPECT_THAT(refusal({.sweeps = {"test.pressure=10,,20"}}), HasSubstr("empty value"));
  EXPECT_THAT(refusal({.sweeps = {"specimen.size=[1,2"}}), HasSubstr("[1,2"));
  EXPECT_THAT(refusal({.sweeps = {"seed=1", "Seed=2"}}), HasSubstr("twice"));
  EXPECT_THAT(refusal({.seeds = "1-3,2"}), HasSubstr("2 twice"));
  EXPECT_THAT(refusal({.seeds = "4294967296"}), HasSubstr("4294967296"));
  EXPECT_THAT(refusal({.seeds = ""}), HasSubstr("whole number"));
  EXPECT_THAT(refusal({.seeds = "0-4000000000"}), HasSubstr("1000 jobs"));
  EXPECT_THAT(refusal({.seeds = "1-501", .sweeps = {"test.pressure=1,2"}}), HasSubstr("1000 jobs"));
  EXPECT_THAT(refusal({.name = "s3", .seeds = "1"}), HasSubstr("read as an id"));
}

TEST(Selector, TellsJobsFromStudies) {
  EXPECT_THAT(parse_selector("3-8, 012").jobs, ElementsAre(NumberRange{3, 8}, NumberRange{12, 12}));
  EXPECT_TRUE(parse_selector("Last").is_one_job());
  EXPECT_EQ(parse_selector("S3").study_id, 3);
  EXPECT_EQ(parse_selector("30 MPa").study_name, "30 MPa");
  for (const char* text : {"", "8-3", "3,", "-1", "1-2-3", "99999999999999999999"}) {
    EXPECT_THROW(parse_selector(text), InputError) << text;
  }
}

}  // namespace
}  // namespace ldpm
