#include "server/calibration/search/outcome.h"

#include <gtest/gtest.h>

#include "tests/support/scratch_folder.h"

namespace ldpm {
namespace {

// Of a run for a measured compressive strength, whose summary has these further keys.
Outcome outcome_with(const std::string& keys) {
  const ScratchFolder folder;
  folder.write("curve.csv", "displacement_mm,load_N\n0,0\n1,10\n2,20\n");
  folder.write("summary.json", R"({"compressive_strength_MPa": 30, )" + keys + "}");
  v1::Fit::Test test;
  test.set_x("displacement_mm");
  test.set_y("load_N");
  test.add_figures()->set_name("compressive_strength");
  return read_outcome(folder.path(), test);
}

TEST(Outcome, GoesByTheCodeOfAWarningWhateverItsWords) {
  EXPECT_EQ(outcome_with(R"("notices": [{"code": "no-peak", "text": "kein Maximum"}])").error, "kein Maximum");
  const Outcome sound = outcome_with(R"("notices": [{"code": "inertia", "text": "no peak was passed"}])");
  EXPECT_EQ(sound.error, "");
  EXPECT_EQ(sound.figures, std::vector{30.0});
}

TEST(Outcome, OfAnEarlierReleaseGoesByItsFigures) {
  EXPECT_EQ(outcome_with(R"("warnings": ["a"], "final_load_ratio": 1)").error, "a");
  EXPECT_EQ(outcome_with(R"("warnings": ["a"], "final_load_ratio": 0.5, "peak_reached": false)").error, "a");
  EXPECT_EQ(outcome_with(R"("warnings": ["a"], "final_load_ratio": 0.9)").error, "");
}

}  // namespace
}  // namespace ldpm
