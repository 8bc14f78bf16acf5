#include <fmt/format.h>
#include <gmock/gmock.h>

#include <functional>
#include <random>

#include "common/files.h"
#include "tests/server/calibration/lab_curves.h"
#include "tests/support/reference_data.h"

namespace ldpm {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Row = std::function<std::vector<double>(double x, double y)>;

// Straight up to 0.8, with a peak of 1 at x = 1.2 and a long tail.
double load_at(double x) {
  return x < 0.8 ? x : x < 1.6 ? 1 - 1.25 * std::pow(x - 1.2, 2) : 0.8 * std::exp(0.6 * (1.6 - x));
}

std::vector<std::string> rows_of(const Row& row, double step = 0.1, double from = 0, double to = 6) {
  std::vector<std::string> rows;
  for (int i = 0; from + i * step < to + 1e-9; ++i)
    rows.push_back(fmt::format("{:.8g}", fmt::join(row(from + i * step, load_at(from + i * step)), ",")));
  return rows;
}

std::string table(const std::string& head, const std::vector<std::string>& rows) {
  return fmt::format("{}\n{}\n", head, fmt::join(rows, "\n"));
}
std::string table(const std::string& head, const Row& row) { return table(head, rows_of(row)); }

const Row kPlain = [](double x, double y) { return std::vector{x, y}; };
const Row kCounted = [](double x, double y) { return std::vector{10 * x, x, y}; };
constexpr const char* kHead = "CMOD (mm),Load (N)";

// Each peak of the file, as multiples of the true one.
void expect_peaks(const std::string& text, const std::vector<Point>& factors, const CurveRequest& request = {}) {
  SCOPED_TRACE(text.substr(0, 200));
  try {
    const std::vector<FittedCurve> curves = curves_in(text, request).curves;
    ASSERT_EQ(curves.size(), factors.size());
    for (std::size_t i = 0; i < curves.size(); ++i) {
      EXPECT_NEAR(peak_of(curves[i].trace).x / factors[i].x, 1.2, 1e-4);
      EXPECT_NEAR(peak_of(curves[i].trace).y / factors[i].y, 1, 1e-4);
      EXPECT_EQ(curves[i].ending, CurveEnding::kSoftened);
    }
  } catch (const InputError& error) {
    ADD_FAILURE() << error.what();
  }
}

std::string refusal_of(const std::string& text, const CurveRequest& request = {}) {
  try {
    curves_in(text, request);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

// Each as "key = value".
std::vector<std::string> choices_for(const std::string& text, const CurveRequest& request = {}) {
  std::vector<std::string> settings;
  try {
    curves_in(text, request);
  } catch (const AmbiguousInput& error) {
    for (const Choice& choice : error.choices) {
      for (const auto& [key, value] : choice.settings)
        settings.push_back(key.substr(key.find('.') + 1) + " = " + value);
    }
  }
  return settings;
}

TEST(CurveUnits, MultipliersInHeadingsAreApplied) {
  const std::pair<const char*, double> headings[] = {{"CMOD (0.01 mm)", 0.01},
                                                     {"CMOD [1/100 mm]", 0.01},
                                                     {"CMOD (mm/100)", 0.01},
                                                     {"CMOD (×10⁻³ mm)", 1e-3},
                                                     {"CMOD (mm x 10^-3)", 1e-3},
                                                     {"CMOD x 10-3 (mm)", 1e-3},
                                                     {"CMOD (1e-3 in)", 0.0254},
                                                     {"cmod_0.001mm", 1e-3},
                                                     {"Weg in 1/1000 mm", 1e-3},
                                                     {"Dial (0.002 mm)", 0.002},
                                                     {"Strain (µ)", 1e-6},
                                                     {"Strain [uS]", 1e-6},
                                                     {"Micro strain", 1e-6},
                                                     {"Strain (x10^-6)", 1e-6},
                                                     {"Strain x 10^6", 1e-6},
                                                     {"Strain (10E-6 m/m)", 1e-6},
                                                     {"Strain [1e-3]", 1e-3},
                                                     {"shortening_permille", 1e-3},
                                                     {"LVDT 10 mm", 1},
                                                     {"Beam 10-3 travel (mm)", 1},
                                                     {"Prism 100x100 travel (mm)", 1},
                                                     {"LVDT (5 mm)", 1},
                                                     {"Travel at 0.01 mm/s (mm)", 1}};
  for (const auto& [heading, factor] : headings)
    expect_peaks(table(fmt::format("{},Load (N)", heading), kPlain), {{factor, 1}});
  for (const char* load : {"Load (10^3 N)", "Load (x1000 N)", "Load (10³ N)", "Load cell 100 kN"})
    expect_peaks(table(fmt::format("CMOD (mm),{}", load), kPlain), {{1, 1000}});
  expect_peaks(table("CMOD,Load\n0.01 mm,kN", kPlain), {{0.01, 1000}});
  expect_peaks(table("CMOD,Load\n0.01 mm,0.1 kN", kPlain), {{0.01, 100}});
}

TEST(CurveUnits, OneThatMayMeanTwoThingsIsSettledByAKey) {
  const std::string tens = table("CMOD (mm),Load (kN x 10)", kPlain);
  EXPECT_THAT(choices_for(tens), ElementsAre(R"(y_unit = "10 kN")", R"(y_unit = "0.1 kN")"));
  expect_peaks(tens, {{1, 100}}, {.y = {"y", "", {}, "0.1 kN"}});
  EXPECT_THAT(choices_for(table("Strain,Stress (MPa)", kPlain)), testing::Contains(R"(x_unit = "mm/m")"));
  EXPECT_THAT(choices_for(table("Strain (µm),Load (N)", kPlain)), testing::Contains(R"(x = "displacement")"));
  expect_peaks(table("a,b", kPlain), {{0.01, 0.001}}, {.x = {"x", "", {}, "%"}, .y = {"y", "", {}, "kPa"}});
  EXPECT_THAT(refusal_of(tens, {.y = {"y", "load", {}, "mm"}}), HasSubstr("tests[0].y_unit is no unit of load"));
}

TEST(CurveUnits, LoggersKeepTheirNamesAndUnits) {
  for (const char* head : {
           "TOA5,Rig,CR1000,7\nRECORD,CMOD,Load\nRN,µm,kN\n,Smp,Avg",
           "Channels,2\nSamples,61,61\nY_Unit_Label,µm,kN\nX0,0,0\nDelta_X,0.1,0.1\n***End***\nX_Value,CMOD,Load",
           "s,µm,kN\nTime,CMOD,Load",
           "Time,CMOD,Load\ns,µm,kN\nRange,5000,100\nOffset,3,4",
           "Time,CMOD,Load\ns,µm,kN\na,b,c\nOn,On,Off\nd,e,f\nNo filter,Bessel,Bessel\nSlot A,Slot B,Slot C",
       }) {
    expect_peaks(table(head, kCounted), {{1e-3, 1000}});
  }
}

TEST(CurveColumns, AxialStrainIsToldFromHoopAndVolume) {
  const Row row = [](double x, double y) { return std::vector{0.2 * x, -x, -0.6 * x, y}; };
  for (const char* head : {"Hoop strain (‰),Axial strain (‰),Volumetric strain (‰),Stress (MPa)",
                           "Umfangsdehnung (‰),Längsdehnung (‰),Volumendehnung (‰),Spannung (MPa)",
                           "Horizontal (‰),Vertical (‰),Vol. (‰),Stress (MPa)"}) {
    expect_peaks(table(head, row), {{1e-3, 1}});
    expect_peaks(table(head, row), {{0.2e-3, 1}}, {.x = {"x", "lateral_strain"}});
    expect_peaks(table(head, row), {{0.6e-3, 1}}, {.is_confined = true, .is_hydrostatic = true});
  }
  EXPECT_THAT(refusal_of(table("Hoop strain (‰),Stress (MPa)", kPlain), {.x = {"x", "strain"}}),
              HasSubstr("has no heading for strain"));
}

TEST(CurveColumns, RivalsAreListedAndNoTravelPassesForAGauge) {
  const Row row = [](double x, double y) { return std::vector{7 * x, 0.9 * x, -1.1 * x, y}; };
  const std::string text = table("Weg (mm),A (mm),B (mm),Kraft (N)", row);
  const CurveRequest gauge{.x = {"x", "middle"}};
  EXPECT_THAT(choices_for(text, gauge),
              ElementsAre(R"-(x_column = ["Weg (mm)"])-", R"-(x_column = ["A (mm)"])-", R"-(x_column = ["B (mm)"])-",
                          R"-(x_column = ["A (mm)", "B (mm)"])-"));
  expect_peaks(text, {{1, 1}}, {.x = {"x", "middle", {"A (mm)", "B (mm)"}}});
  expect_peaks(text, {{7, 1}});
  for (const char* travel : {"Weg", "Corsa", "Extension", "Actuator", "Piston"})
    EXPECT_THAT(refusal_of(table(fmt::format("{} (mm),Load (N)", travel), kPlain), gauge), HasSubstr("travel"));
  expect_peaks(table("Clip gauge (mm),Load (N)", kPlain), {{1, 1}}, gauge);
  expect_peaks(table("Stroke (mm),Middle [mm],Load (N)", kCounted), {{1, 1}}, gauge);
  expect_peaks(table("Travel (mm),Travel (cm),Load (N)", kCounted), {{10, 1}});
  EXPECT_THAT(choices_for(table("Time (s),G1 (µε),G2 (µε),Stress (MPa)", row)),
              testing::Contains(R"-(x_column = ["G1 (µε)", "G2 (µε)"])-"));
}

TEST(CurveColumns, ABandGivesItsMiddleAndEachSpecimenItsCurve) {
  const Row two = [](double x, double y) { return std::vector{x, 0.8 * y, 1.2 * y}; };
  expect_peaks(table("CMOD (mm),Load min (N),Load max (N)", two), {{1, 1}});
  expect_peaks(table("CMOD (mm),Lower bound (kN),Upper bound (kN)", two), {{1, 1000}});
  expect_peaks(table("cmod_mm,load_kN_min,load_kN_max", two), {{1, 1000}});
  const std::string merged = table("CMOD (mm),Load (kN),\n,B1,B2", two);
  EXPECT_THAT(choices_for(merged), testing::Contains(R"(y_column = "2, 3")"));
  expect_peaks(merged, {{1, 800}, {1, 1200}}, {.y = {"y", "", {"2, 3"}}});
  expect_peaks(table("CMOD (mm),Beam A (N),Beam B (N)", two), {{1, 0.8}, {1, 1.2}});
  const std::string cells = table("CMOD (mm),Left (N),Right (N)", two);
  EXPECT_THAT(choices_for(cells), testing::Contains(R"(y_column = "2, 3")"));
  expect_peaks(cells, {{1, 0.8}, {1, 1.2}}, {.y = {"y", "", {"2, 3"}}});
  const Row pairs = [](double x, double y) { return std::vector{x, y, -1.1 * x, -0.9 * y}; };
  expect_peaks(table("CMOD 1 (mm),Load 1 (N),CMOD 2 (mm),Load 2 (N)", pairs), {{1, 1}, {1.1, 0.9}});
}

TEST(CurveColumns, SpecimensBelowEachOtherAreNotTakenForOne) {
  const std::string first = table(kHead, kPlain);
  EXPECT_THAT(choices_for(first + first), ElementsAre("block = 1", "block = 2"));
  const std::string second = table("", [](double x, double y) { return std::vector{x, 1.3 * y}; });
  EXPECT_THAT(refusal_of(first + second), HasSubstr("a.csv:64: a second curve starts here"));
}

TEST(CurveColumns, ATriaxialTestGetsItsDeviator) {
  CurveRequest request{.keeps_toe = true, .is_confined = true, .cell_pressure = 2};
  const Row all = [](double x, double y) { return std::vector{x, 2.0, 2 + y, y}; };
  const Row total = [](double x, double y) { return std::vector{x, 2 + y}; };
  expect_peaks(table("Strain (‰),Cell (MPa),Axial stress (MPa),q (MPa)", all), {{1e-3, 1}}, request);
  expect_peaks(table("Strain (‰),σ3 (MPa),σ1 (MPa),σ1 - σ3 (MPa)", all), {{1e-3, 1}}, request);
  expect_peaks(table("Strain (‰),Stress (MPa)", total), {{1e-3, 1}}, request);
  const std::string from_zero = table("Strain (‰),Axial stress (MPa)\n-1,0\n-0.5,1", total);
  EXPECT_THAT(choices_for(from_zero, request), ElementsAre(R"(y = "total_stress")", R"(y = "deviator")"));
  request.name_axes("", "total_stress");
  expect_peaks(from_zero, {{1e-3, 1}}, request);
}

TEST(CurveColumns, AnotherCodePageIsNamedAsTheCause) {
  EXPECT_THAT(refusal_of(table("\xC2\xF0\xE5\xEC\xFF,\xCF\xF3\xF2\xFC,\xD1\xE8\xEB\xE0", kCounted)),
              HasSubstr("save the file as UTF-8"));
}

TEST(CurveRows, MarksAndGlitchesAreLeftOut) {
  for (const double step : {0.1, 0.4}) {
    for (const char* mark : {"99999", "-9999", "9.9e37", "32767", "12345.6", "OVER"}) {
      for (const std::size_t count : {1, 2, 5}) {
        std::vector<std::string> loads = rows_of([](double x, double y) { return std::vector{x, -y}; }, step);
        std::vector<std::string> openings = loads;
        for (std::size_t i = loads.size() / 2; i < loads.size() / 2 + count; ++i) {
          loads[i] = loads[i].substr(0, loads[i].find(',') + 1) + mark;
          openings[i] = mark + openings[i].substr(openings[i].find(','));
        }
        expect_peaks(table(kHead, loads), {{1, 1}});
        expect_peaks(table(kHead, openings), {{1, 1}});
      }
    }
  }
  std::vector<std::string> rows = rows_of(kPlain);
  rows[40] = "4,7.1";
  rows[41] = "4.1,8.2";
  rows[4] = "3.3,0.4";
  rows.back() = "6,4321";
  expect_peaks(table(kHead, rows), {{1, 1}});
  rows = rows_of(kPlain, 0.4);
  rows[9] = "3.6,99999";
  rows[10] = "4,-99999";
  expect_peaks(table(kHead, rows), {{1, 1}});
}

TEST(CurveRows, APeakThatIsOutOfRangeIsRefused) {
  const Row clipped = [](double x, double y) { return std::vector{x, y > 0.75 ? 9999 : y}; };
  EXPECT_THAT(refusal_of(table(kHead, clipped)), HasSubstr("a.csv:10: has no readings from here to line 19"));
  CurveRequest request;
  const Row flat = [](double x, double y) { return std::vector{x, std::min(y, 0.75)}; };
  EXPECT_THAT(records_in(RecordFile(table(kHead, flat), "a"), request)[0].warnings,
              ElementsAre(HasSubstr("stays at exactly 0.75 on lines 10 to 19")));
}

TEST(CurveRows, DigitisedPointsAreSorted) {
  std::vector<std::string> rows = rows_of(kPlain, 0.2);
  std::ranges::reverse(rows);
  expect_peaks(table(kHead, rows), {{1, 1}});
  std::ranges::reverse(rows);
  std::rotate(rows.begin() + 5, rows.begin() + 8, rows.end());
  expect_peaks(table(kHead, rows), {{1, 1}});
  std::mt19937 random(1);
  for (int trial = 0; trial < 20; ++trial) {
    std::ranges::shuffle(rows, random);
    expect_peaks(table(kHead, rows), {{1, 1}});
  }
}

TEST(CurveRows, RecordsThatTurnBackAreNotSorted) {
  expect_peaks(table(kHead, [](double x, double y) { return std::vector{6.1 - x, y}; }), {{1, 1}});
  expect_peaks(table(kHead, kPlain) + "5,0.02\n4,0\n", {{1, 1}});
  const Trace snap = curves_in(table(kHead, {"0,0", "0.5,0.5", "1,1", "0.9,0.6", "1.2,0.2", "2,0.1"})).curves[0].trace;
  EXPECT_EQ(snap[3].x, 0.9);
}

TEST(CurveRows, ACurveUnderPreloadIsCarriedBackToTheOrigin) {
  for (const bool keeps_toe : {false, true}) {
    for (const double preload : {0.06, 0.2, 0.3, 0.45, 0.6}) {
      const Row zeroed = [&](double x, double y) { return std::vector{x - preload, y}; };
      const CurveRequest request{.keeps_toe = keeps_toe};
      const FittedCurve line = curves_in(table(kHead, rows_of(zeroed, 0.01, preload, 0.75)), request).curves[0];
      EXPECT_NEAR(line.trace.back().x, 0.75, 1e-6) << preload;
      EXPECT_EQ(line.ending, CurveEnding::kElastic) << preload;
      if (preload < 0.5) expect_peaks(table(kHead, rows_of(zeroed, 0.01, preload)), {{1, 1}}, request);
    }
  }
}

TEST(CurveRows, AGaugeMayBeStartedUnderThePreload) {
  for (const double preload : {0.2, 0.4}) {
    const Row reset = [&](double x, double y) { return std::vector{x < preload - 1e-9 ? x : x - preload, y}; };
    const Row still = [&](double x, double y) { return std::vector{std::max(0.0, x - preload), y}; };
    for (const Row& row : {reset, still}) expect_peaks(table(kHead, rows_of(row, 0.02)), {{1, 1}});
  }
}

TEST(CurveRows, ACurveThatYieldsHasReachedItsStrength) {
  const Row yields = [](double x, double) { return std::vector{x, std::min(x, 1.0)}; };
  EXPECT_EQ(curves_in(table(kHead, yields)).curves[0].ending, CurveEnding::kAtPeak);
}

TEST(CurveRows, ARangeThatEndsBeforeTheFirstReadingIsRefused) {
  const std::string late = table(kHead, rows_of(kPlain, 0.1, 0.08));
  EXPECT_THAT(refusal_of(late, {.range = {0, 0.05}, .keeps_toe = true}), HasSubstr("a.csv: has no rise left"));
}

TEST(CurveRows, SizesThatNoTestHasAreRefused) {
  for (const Point size : {Point{1, 1e-160}, Point{1e-318, 1}, Point{1e-42, 1e-201}, Point{1e20, 1}}) {
    const Row scaled = [&](double x, double y) { return std::vector{size.x * x, size.y * y}; };
    EXPECT_THAT(refusal_of(table(kHead, scaled)), testing::MatchesRegex("a.csv: its .* for any test.*"));
  }
}

// A true curve with several of the faults that files have, or a random walk.
std::string odd_curve(std::mt19937& random, std::size_t rows) {
  const auto pick = [&](std::initializer_list<double> values) { return values.begin()[random() % values.size()]; };
  std::normal_distribution normal;
  const Point size{pick({1, 1, 1, -1, 1e-3, 1e-8, 1e12, 1e-318}), pick({1, 1, -1, -3e4, 1e-8, 1e14, 1e-201})};
  const Point noise{pick({0, 0, 0.01, 0.5}), pick({0, 0, 0.02, 0.5})};
  const Point offset{pick({0, 0, 5, -1}), pick({0, 0, 0.4, -0.5, -2})};
  const double glitches = pick({0, 0.02, 0.3});
  const double turns = pick({0, 0, 0.05});
  const double step = pick({0.7, 1.2, 6}) / static_cast<double>(rows);
  std::string text = std::string(kHead) + "\n";
  double x = 0;
  double way = 1;
  for (std::size_t row = 0; row < rows; ++row, x += way * step) {
    Point point{size.x * (x + offset.x + noise.x * normal(random)),
                size.y * (load_at(x) + offset.y + noise.y * normal(random))};
    if (std::bernoulli_distribution(glitches)(random))
      (random() % 2 == 0 ? point.x : point.y) = pick({0, 99999, -99999, 1e29, 1e308, NAN, -3 * point.y});
    if (std::bernoulli_distribution(turns)(random)) way = -way;
    text += fmt::format("{},{}\n", point.x, point.y);
  }
  return text;
}

TEST(CurveRows, RandomOddCurvesAreUsableOrRefusedByName) {
  constexpr int kTrials = 3000;
  std::mt19937 random(1);
  int accepted = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    const std::size_t rows = 2 + random() % 150;
    const std::string text = odd_curve(random, rows);
    CurveRequest request{.keeps_toe = trial % 3 == 0, .is_confined = trial % 6 == 0};
    if (trial % 5 == 0) request.range = {0.1, 1};
    try {
      ASSERT_TRUE(is_fit_to_use(curves_in(text, request).curves[0], rows)) << text;
      ++accepted;
    } catch (const InputError& error) {
      ASSERT_TRUE(error.file == "a.csv" || error.key == "tests[0].range") << error.what();
    }
  }
  EXPECT_GT(accepted, kTrials / 10);
}

class RealCurves : public ReferenceTest {};

TEST_F(RealCurves, ModulusTestsGiveTheirModuli) {
  const std::filesystem::path folder = reference() / ".." / "measured" / "bam";
  if (!std::filesystem::is_directory(folder)) GTEST_SKIP() << "no measurements in " << folder;
  constexpr double kLengthOverArea = 100 / (0.25 * M_PI * 98.6 * 98.6);
  for (const char* name : {"modulus_4.dat", "mts_2024_modulus_export.csv"}) {
    const std::string text = read_file(folder / name);
    EXPECT_THAT(refusal_of(text, {.x = {"x", "middle"}}), HasSubstr("several columns could hold middle"));
    const FittedCurve curve = curves_in(text, {.x = {"x", "middle", {"6", "7", "8"}}}).curves[0];
    EXPECT_EQ(curve.ending, CurveEnding::kElastic) << name;
    EXPECT_NEAR(kLengthOverArea * peak_of(curve.trace).y / peak_of(curve.trace).x, 35'000, 2'500) << name;
  }
}

}  // namespace
}  // namespace ldpm
