#include "spec/job_files/study_table.h"

#include <gmock/gmock.h>

#include "common/input_error.h"
#include "spec/job_files/study_plan.h"

namespace ldpm {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

constexpr std::string_view kJobOfRows = R"(name = "Series"
preset = "C30/37"
specimen = { shape = "box", size = [50, 50, 50] }
test = { kind = "compression", displacement = 0.1 })";

v1::StudyPlan plan_of_rows(const std::string& table) {
  return plan_study(kJobOfRows, "job.toml", {.table = TableFile{"rows.csv", table}});
}

std::string refusal_of_rows(const std::string& table) {
  try {
    plan_of_rows(table);
  } catch (const std::runtime_error& error) {
    return error.what();
  }
  return "accepted";
}

TEST(StudyTable, SetsTheKeysOfEachRowAndKeepsTheJobsOwnInEmptyCells) {
  const v1::StudyPlan plan = plan_of_rows(
      "name,test.displacement (cm),specimen.size[2],Measured.Peak_Load (kN),note\nA,0.02,80,12.5,x\n,,,,y\n");
  ASSERT_EQ(plan.points_size(), 2);
  EXPECT_EQ(plan.name(), "Series");
  EXPECT_EQ(plan.measured_figure(), "peak_load_N");
  EXPECT_EQ(plan.points(0).spec().name(), "A");
  EXPECT_DOUBLE_EQ(plan.points(0).spec().test().displacement(), 0.2);
  EXPECT_THAT(plan.points(0).spec().specimen().size(), ElementsAre(50, 50, 80));
  EXPECT_DOUBLE_EQ(plan.points(0).measured(), 12500);
  EXPECT_EQ(plan.points(1).name(), "line 3");
  EXPECT_DOUBLE_EQ(plan.points(1).spec().test().displacement(), 0.1);
  EXPECT_FALSE(plan.points(1).has_measured());
}

TEST(StudyTable, ReadsAlikeHoweverASpreadsheetSavesIt) {
  for (const char* text : {"test.displacement,measured.peak_load_N\n0.5,1600\n",
                           "\xEF\xBB\xBFtest.displacement;measured.peak_load_N\r\n\r\n0,5;1.600\r\n;\r\n",
                           "sep=;\ntest.displacement;measured.peak_load\n0,5 mm;1,6 kN\n",
                           "test.displacement\tmeasured.peak_load [N]\n0.5\t1,600\n",
                           "\"test.displacement\",\"measured.peak_load_N\",,\n\"0.5\",\"1,600\",,\n"}) {
    const v1::StudyPlan plan = plan_of_rows(text);
    ASSERT_EQ(plan.points_size(), 1) << text;
    EXPECT_DOUBLE_EQ(plan.points(0).spec().test().displacement(), 0.5) << text;
    EXPECT_DOUBLE_EQ(plan.points(0).measured(), 1600) << text;
  }
}

TEST(StudyTable, NamesThePlaceAndTheCauseOfAFault) {
  const std::pair<const char*, const char*> faults[] = {
      {"name\n", "rows.csv: needs a line of headings"},
      {"1,2\n3,4\n", "rows.csv:1: column 1 needs a heading"},
      {"seed,Seed\n1,2\n", "has two columns"},
      {"name,measured.peak_lod_N\nA,1\n", "write measured.peak_load_N"},
      {"name,measured.peak_load\nA,1\n", "rows.csv:2: measured.peak_load has no unit"},
      {"name,measured.peak_load (mm)\nA,1\n", "rows.csv:2: measured.peak_load"},
      {"name,measured.peak_load_N\nA,-1\n", "must be above 0"},
      {"name;measured.peak_load_N\nA;1.600\n", "may be 1.6 or 1600"},
      {"name,specimen.size\nA,[1,2,3]\n", "rows.csv:2: has 4 cells under 2 headings"},
      {"test.displacement\nn/a\n", "rows.csv:2"},
      {"name,seed\nA,1\nTotal,1\n", "seems to sum up the others"},
      {"test.displacment\n1\n", "rows.csv:2"},
      {"test.displacement\n1\nlong\n", "rows.csv:3"}};
  for (const auto& [table, words] : faults) EXPECT_THAT(refusal_of_rows(table), HasSubstr(words)) << table;
}

}  // namespace
}  // namespace ldpm
