#include "server/service/studies/study_report.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>

#include "ldpm/v1/study.pb.h"
#include "tests/support/scratch_folder.h"

namespace ldpm {
namespace {

using testing::Each;
using testing::ElementsAre;
using testing::Lt;

struct Corner {
  double displacement;
  double load;
  int stage = 1;
};

class StudyReportTest : public testing::Test {
 protected:
  // Straight lines from the origin through the corners. Each run has a pace of its own, and each line takes a second.
  void add_run(const std::vector<Corner>& corners, const std::string& summary = "{}", const std::string& job = "") {
    const int id = point_.members_size() + 1;
    point_.add_members()->set_job_id(id);
    std::string csv = "time_s,displacement_mm,load_N,strain,stress_MPa,stage\n0,0,0,0,0,1\n";
    Corner from{0, 0};
    double time = 0;
    for (const Corner& to : corners) {
      for (int row = 1, rows = 30 + 7 * id; row <= rows; ++row) {
        const double share = std::pow(1.0 * row / rows, id);
        const double travel = std::lerp(from.displacement, to.displacement, share);
        const double load = std::lerp(from.load, to.load, share);
        csv += fmt::format("{},{},{},{},{},{}\n", time + share, travel, load, travel / 100, load / 10, to.stage);
      }
      from = to;
      ++time;
    }
    folder_.write(fmt::format("{}/curve.csv", id), csv);
    folder_.write(fmt::format("{}/summary.json", id), summary);
    folder_.write(fmt::format("{}/job.toml", id), job);
  }

  v1::StudyReport report(int points = 1) const {
    v1::Study study;
    for (int i = 0; i < points; ++i) *study.add_points() = point_;
    return build_study_report(study, [&](std::uint64_t id) {
      return SucceededJob{folder_.path() / std::to_string(id), warnings_of(id)};
    });
  }
  v1::StudyReport::Band displacement() const { return report().points(0).bands(0); }
  v1::StudyReport::Band load() const { return report().points(0).bands(1); }
  static double last(const v1::StudyReport::Band& band) { return *band.mean().rbegin(); }

  std::function<std::vector<std::string>(std::uint64_t)> warnings_of = [](std::uint64_t) {
    return std::vector<std::string>();
  };

 private:
  ScratchFolder folder_;
  v1::Study::Point point_;
};

TEST_F(StudyReportTest, FiguresAreTheSampleStatisticsOfReadableSummaries) {
  add_run({{1, 1}}, R"({"peak": 2, "name": "a", "rare": 1})");
  add_run({{1, 1}}, R"({"peak": )");
  add_run({{1, 1}}, R"({"peak": 4, "name": "b", "rare": null})");
  const v1::StudyReport::Point point = report().points(0);
  ASSERT_EQ(point.figures_size(), 1);
  EXPECT_EQ(point.members(1).job_id(), 3);
  EXPECT_THAT(point.figures(0).values(), ElementsAre(2, 4));
  EXPECT_DOUBLE_EQ(point.figures(0).mean(), 3);
  EXPECT_DOUBLE_EQ(point.figures(0).deviation(), std::sqrt(2));
}

TEST_F(StudyReportTest, EachWarningComesOnceWithItsJobs) {
  for (int i = 0; i < 3; ++i) add_run({{1, 1}});
  warnings_of = [](std::uint64_t id) {
    return id == 2 ? std::vector<std::string>{"b"} : std::vector<std::string>{"a", "b"};
  };
  const v1::StudyReport::Point point = report().points(0);
  ASSERT_EQ(point.warnings_size(), 2);
  EXPECT_EQ(point.warnings(0).text(), "a");
  EXPECT_THAT(point.warnings(0).job_ids(), ElementsAre(1, 3));
  EXPECT_THAT(point.warnings(1).job_ids(), ElementsAre(1, 2, 3));
}

TEST_F(StudyReportTest, ManyWarningsStillFitOneMessageAndNameEveryJob) {
  add_run({{1, 1}});
  warnings_of = [](std::uint64_t) { return std::vector{std::string(100'000, 'a'), std::string(100'000, 'b')}; };
  const v1::StudyReport whole = report(30);
  EXPECT_LT(whole.ByteSizeLong(), 4 << 20);
  ASSERT_EQ(whole.points(29).warnings_size(), 1);
  EXPECT_THAT(whole.points(29).warnings(0).job_ids(), ElementsAre(1));
}

TEST_F(StudyReportTest, ReachingThePeakIsAFigure) {
  for (const char* summary : {"{}", R"({"peak_reached": false})", R"({"peak_reached": true})"})
    add_run({{1, 1}}, summary);
  const v1::StudyReport::Point point = report().points(0);
  ASSERT_EQ(point.figures_size(), 1);
  EXPECT_THAT(point.figures(0).values(), ElementsAre(1, 0, 1));
}

TEST_F(StudyReportTest, RunsThatStopApartAreComparedAsFarAsAllGot) {
  add_run({{1, 10}, {2, 2}});
  add_run({{1, 12}, {3, 2}});
  EXPECT_THAT(displacement().deviation(), Each(Lt(1e-9)));
  EXPECT_NEAR(last(displacement()), 2, 1e-9);
  EXPECT_NEAR(last(load()), (2 + 7) / 2.0, 1e-9);
}

TEST_F(StudyReportTest, CyclesKeepTheirBranches) {
  add_run({{1, 10}, {0.5, -2}, {2, 6}});
  add_run({{1, 12}, {0.5, -4}, {2, 8}});
  EXPECT_THAT(displacement().deviation(), Each(Lt(1e-9)));
  EXPECT_NEAR(std::ranges::max(load().mean()), 11, 1e-9);
  EXPECT_NEAR(std::ranges::min(load().mean()), -3, 1e-9);
}

TEST_F(StudyReportTest, UnderLoadControlTheScatterIsInTheDisplacement) {
  add_run({{1, 10}, {0.2, 0}, {2, 15}});
  add_run({{1.4, 10}, {0.4, 0}, {3, 15}});
  EXPECT_THAT(load().deviation(), Each(Lt(1e-9)));
  EXPECT_NEAR(last(displacement()), 2.5, 1e-9);
}

TEST_F(StudyReportTest, EachStageHasItsOwnControl) {
  add_run({{0, 0, 1}, {1, 10, 2}, {0.2, 0, 3}});
  add_run({{0, 0, 1}, {1, 14, 2}, {0.6, 0, 3}});
  EXPECT_NEAR(std::ranges::max(load().mean()), 12, 1e-9);
  EXPECT_NEAR(last(load()), 0, 1e-9);
  EXPECT_NEAR(last(displacement()), 0.4, 1e-9);
}

TEST_F(StudyReportTest, DynamicRunsAreComparedInTime) {
  add_run({{1, 1}}, "{}", "[solver]\nmode = \"dynamic\"\n");
  add_run({{3, 2}}, "{}", "[solver]\nmode = \"dynamic\"\n");
  EXPECT_NEAR(last(displacement()), 2, 1e-9);
  EXPECT_NEAR(last(load()), 1.5, 1e-9);
}

TEST_F(StudyReportTest, ALargeSweepFitsInOneMessage) {
  add_run({{1, 10}});
  EXPECT_LT(report(1000).ByteSizeLong(), 2 << 20);
}

}  // namespace
}  // namespace ldpm
