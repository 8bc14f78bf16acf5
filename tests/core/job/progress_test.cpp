#include "core/job/progress.h"

#include <gtest/gtest.h>

namespace ldpm {
namespace {

Row row_with(double load, std::size_t stage = 0) {
  Row row;
  row.stage = stage;
  row.gauges.resize(kLoad + 1);
  row.gauges[kLoad] = load;
  return row;
}

TEST(Progress, FollowsAGaugeToItsMarkInEachStage) {
  std::vector<Stage> stages(2);
  for (Stage& stage : stages) stage.until.gauge = kLoad;
  stages[0].until.above = 100;
  stages[1].until.below = 20;
  Progress progress(stages, 1000);
  progress.observe(row_with(0), 0);
  progress.observe(row_with(60), 10);
  EXPECT_DOUBLE_EQ(progress.value(0.01), 0.3);
  progress.observe(row_with(100, 1), 20);
  progress.observe(row_with(60, 1), 30);
  EXPECT_DOUBLE_EQ(progress.value(0.01), 0.75);
  EXPECT_DOUBLE_EQ(progress.value(0.9), 0.9);
}

TEST(Progress, NeitherJumpsNorFallsOnTheWayOverAPeak) {
  std::vector<Stage> stages(1);
  stages[0].until.load_fallen_to = 0.8;
  // The estimate of the steps may be wrong by a factor of two either way.
  for (const double expected_steps : {500, 1000, 2000}) {
    Progress progress(stages, expected_steps);
    double last = 0;
    for (int step = 0; step <= 1000; step += 8) {
      progress.observe(row_with(step < 600 ? step / 600.0 : 1 - 0.2 * (step - 600) / 400), step);
      const double now = progress.value(0.3 * step / 1000);
      EXPECT_GE(now, last);
      EXPECT_LT(now, last + 0.05);
      last = now;
    }
    EXPECT_NEAR(last, 1, 1e-9);
  }
}

}  // namespace
}  // namespace ldpm
