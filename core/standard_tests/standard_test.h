#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "common/results/figures.h"
#include "common/results/notices.h"
#include "core/loading/rig_spec.h"
#include "core/standard_tests/likeness.h"

namespace ldpm {

class TestBuilder;
struct TestRecord;

// What a test mainly probes.
enum class Regime { kTension, kCompression, kConfinedShear, kCompaction };

// How widely a test spreads its damage.
enum class Spread { kMainCrack, kAroundBar, kManyCracks, kSplit, kCrushed, kCompacted };

// What a lab would report. It has no value if the run did not get far enough.
struct LabFigure {
  Figure figure;
  std::optional<double> (*value)(const TestRecord&);
};

// A key of [test] that has no default.
struct NeededKey {
  const char* name = nullptr;
  const char* remedy = nullptr;
  bool even_with_stages = false;
};

// A column against time.
struct TimePlot {
  Column column;
  const char* label;
};

// All that sets one kind of test apart. Nothing else in ldpm asks which kind a test is.
struct StandardTest {
  std::string_view name;  // as test.kind has it
  Regime regime = Regime::kTension;

  // Its rig.
  void (*build)(TestBuilder&) = nullptr;
  bool has_jack = true;     // the platen "top"
  bool has_cell = false;    // the pressure "cell"
  bool has_grips = false;   // They pull, and may hold more than the end faces.
  bool on_rollers = false;  // the platens "left" and "right"
  bool is_slab = false;
  bool is_impact = false;                          // It is dynamic, with the rate effect and finite rotations.
  bool holds = false;                              // its load, if it has any, for the test's duration
  std::vector<const char*> opposite = {"bottom"};  // platens that can press the specimen against the jack

  // Its keys.
  NeededKey needs;
  bool bears = false;  // The platens of its standard only push. It has `usual_ends` where a job needs more of them.
  std::optional<Contact> usual_ends;
  std::optional<double> usual_span;     // mm
  std::optional<double> usual_opening;  // of the notch's mouth, at which it ends, mm
  std::optional<double> usual_stress_ratio;
  std::optional<double> usual_age;         // days. A test that has one ages, with or without an [ageing] table.
  std::optional<double> usual_time_steps;  // in a decade

  std::optional<TimePlot> plot;  // in place of the load against the displacement

  // Its figures, in the summary's order, and where they are not what their names promise.
  std::vector<LabFigure> figures;
  bool halves_carry_on = false;                                          // So it has failed before its greatest load.
  bool (*has_failed)(const TestRecord&) = nullptr;                       // although its load may not have fallen
  std::optional<Notice> (*why_no_figures)(const TestRecord&) = nullptr;  // for this specimen
  Notices (*strength_doubts)(const TestRecord&) = nullptr;           // beside that of a missing peak, or in its place
  std::optional<Notice> (*unfinished)(const TestRecord&) = nullptr;  // if its figures are not final
  std::optional<Notice> (*datasheet_error)(const TestRecord&) = nullptr;
  TestLikeness (*likeness)(const TestRecord&) = [](const TestRecord&) { return TestLikeness(); };

  // Its estimate.
  std::optional<double> softening_steps;  // if they are not the usual ones
  Spread spread = Spread::kMainCrack;

  bool is_loaded() const { return has_jack || has_cell; }
  bool is_custom() const { return build == nullptr; }
  bool bends() const { return on_rollers || is_slab; }
  bool reports(Figure figure) const;
};

// With "custom".
const std::vector<StandardTest>& standard_tests();
const StandardTest& standard_test(std::string_view name);

// Each file gives its own.
std::vector<StandardTest> axial_tests();
std::vector<StandardTest> bar_tests();
std::vector<StandardTest> beam_tests();
std::vector<StandardTest> impact_tests();
std::vector<StandardTest> timed_tests();
StandardTest punching_test();
StandardTest splitting_test();
StandardTest tension_shear_test();
StandardTest wedge_splitting_test();

}  // namespace ldpm
