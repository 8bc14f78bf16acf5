#include "server/calibration/planning/specimens.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>

#include "server/calibration/planning/measurement.h"
#include "server/calibration/planning/test_request.h"
#include "server/calibration/search/comparison.h"
#include "server/calibration/search/search.h"
#include "tests/support/scratch_folder.h"

namespace ldpm {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Optional;

// It peaks at x = 1.
Trace specimen(double strength, double last_x, double stretch = 1) {
  Trace trace;
  for (int i = 0; i <= 100 * last_x; ++i) trace.push_back({stretch * i / 100, strength * std::sin(M_PI_2 * i / 100)});
  return trace;
}

struct Series {
  explicit Series(const std::vector<Trace>& specimens) {
    const ScratchFolder folder;
    std::filesystem::path last;
    for (const Trace& trace : specimens) {
      std::string text = "displacement_mm,load_N\n";
      for (const Point& point : trace) text += fmt::format("{},{}\n", point.x, point.y);
      last = folder.write(fmt::format("{}.csv", plan.given().curve_size()), text);
      plan.mutable_given()->add_curve(last.filename());
    }
    CurveFiles files(last.parent_path());
    v1::Fit fit;
    read_measurements(files, "tests[0]", plan, shown, fit);
  }

  double peak_error(const Trace& run) const {
    const Comparison comparison(plan, shown);
    return comparison.peak_error(comparison.residuals({.curve = run}));
  }

  // The verdict on a material all of whose runs give this curve.
  bool is_matched_by(const Trace& run) const {
    v1::FitPlan fit;
    fit.mutable_spec()->set_max_runs(10);
    *fit.add_tests() = plan;
    *fit.mutable_start()->add_tests() = shown;
    const Outcome outcome{.curve = run};
    return advance(fit, [&](const PlannedRun&) { return &outcome; }).report.matches();
  }

  v1::FitPlan::Test plan;
  v1::Fit::Test shown;
};

TEST(Specimens, OneThatWasStoppedEarlyTellsNoStrength) {
  Trace held = specimen(100, 0.22);
  held.push_back({0.23, 0.99 * held.back().y});
  const Series series({specimen(98, 1.5), held, specimen(102, 1), specimen(100, 0.7)});
  EXPECT_THAT(series.plan.endings(),
              ElementsAre(v1::FitPlan::SOFTENED, v1::FitPlan::ELASTIC, v1::FitPlan::AT_PEAK, v1::FitPlan::RISING));
  EXPECT_EQ(series.plan.given().specimens(), 2);
  EXPECT_NEAR(series.peak_error(specimen(100, 1.6)), 0, 1e-3);
  EXPECT_NEAR(series.peak_error(specimen(110, 1.6)), std::log(1.1), 1e-3);
  const Comparison comparison(series.plan, series.shown);
  EXPECT_LT(comparison.curve_misfit(comparison.residuals({.curve = specimen(100, 1.6)})), 0.02);
  EXPECT_TRUE(series.is_matched_by(specimen(100, 1.6)));
  EXPECT_FALSE(series.is_matched_by(specimen(std::pow(98 * 34 * 102 * 89, 0.25), 1.6)));
}

TEST(Specimens, AStoredPlanWithOneEndingGivesItToAll) {
  Series series({specimen(90, 1.5), specimen(110, 1.5)});
  series.plan.clear_endings();
  EXPECT_NEAR(series.peak_error(specimen(100, 1.6)), std::log(100 / std::sqrt(90.0 * 110)), 1e-6);
}

TEST(Specimens, ThoseThatDisagreeGrosslyAreNeverMatched) {
  const Series weak({specimen(100, 1.5), specimen(50, 1.5)});
  EXPECT_THAT(disagreement_in(weak.plan, weak.shown), Optional(HasSubstr("peaks range from 50 to 100")));
  EXPECT_FALSE(weak.is_matched_by(specimen(std::sqrt(100 * 50), 1.6)));
  const Series soft({specimen(100, 1.5), specimen(100, 0.3, 7)});
  EXPECT_THAT(disagreement_in(soft.plan, soft.shown), Optional(HasSubstr("7.0 times as stiff")));
  const Series usual({specimen(85, 1.5), specimen(115, 1.5)});
  EXPECT_TRUE(usual.is_matched_by(specimen(100, 1.6)));
}

TEST(Specimens, AGaugeHasTheColumnThatItsRunsWrite) {
  v1::FitTest test;
  v1::Test& loading = *test.mutable_job()->mutable_test();
  loading.set_kind(v1::Test::KIND_TRIAXIAL);
  loading.add_pressures()->set_name("Jacket");
  const auto column_of = [&](v1::Gauge::Kind kind, const char* of, const char* unit = "") {
    loading.clear_gauges();
    v1::Gauge& gauge = *loading.add_gauges();
    gauge.set_name("Force");
    gauge.set_kind(kind);
    gauge.set_of(of);
    gauge.set_unit(unit);
    test.set_y("force");
    const CurveRequest request = request_of(test, "tests[0]");
    const Axis axis = request.axis(request.y.gauge);
    return fmt::format("{} in {} {}", axis.column, axis.unit, axis.measurand->unit);
  };
  EXPECT_EQ(column_of(v1::Gauge::KIND_BAR_FORCE, "bar"), "Force_N in 1 N");
  EXPECT_EQ(column_of(v1::Gauge::KIND_LOAD, "cell"), "Force_MPa in 1 MPa");
  EXPECT_EQ(column_of(v1::Gauge::KIND_LOAD, "jacket"), "Force_MPa in 1 MPa");
  EXPECT_EQ(column_of(v1::Gauge::KIND_LOAD, "top", "kN"), "Force_kN in 1000 N");
  EXPECT_EQ(column_of(v1::Gauge::KIND_BAR_SLIP, "bar"), "Force_mm in 1 mm");
}

}  // namespace
}  // namespace ldpm
