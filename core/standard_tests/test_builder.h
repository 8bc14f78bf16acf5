#pragma once

#include <fmt/core.h>

#include "common/results/columns.h"
#include "core/loading/specimen/specimen_form.h"
#include "core/standard_tests/curve_figures.h"

namespace ldpm {

// Adds the parts of a standard test to the user's own. The moving platen is "top", and the confining pressure "cell".
class TestBuilder {
 public:
  TestBuilder(const TestSpec& test, const Specimen& specimen)
      : test(test), specimen(specimen), main(test.main), rig_(test.own) {}

  PlatenSpec& add_platen(const char* name, const Selection& on, const Vec3& travel);
  void add_support(Face on, std::vector<int> held);
  void add_cell();
  // For the parts that only one test has.
  RigSpec& rig() { return rig_; }
  GaugeSpec& add_gauge(Column column, Instrument instrument, const std::string& of = "", double factor = 1);
  GaugeSpec& add_extensometer(Column column, const Vec3& from, const Vec3& to);
  // The displacement, load, strain and stress of "top".
  void add_main_gauges(double length, double area, std::optional<int> component = {},
                       std::optional<std::size_t> first_stage = {});
  // Returns the action of a stage before the main one.
  ActionSpec& add_preload(const char* on, ActionSpec::Quantity quantity, double target);
  void need_flat(std::initializer_list<Face> faces, const char* what) const;
  ActionSpec& jack() { return main.actions[0]; }
  // For a jack that travels `factor` times as far as the test's displacement.
  void gear_jack(double factor);
  RigSpec finish() &&;

  const TestSpec& test;
  const Specimen& specimen;
  StageSpec main;  // unused if the test has stages of its own

 private:
  // Leaves these main columns to follow the test's own actions, as in a custom test.
  void drop_gauges(MainGauge first, MainGauge second);

  RigSpec rig_;
  GaugeSpec overridden_;  // stands in for a gauge whose name the user has taken
};

// The components of a motion.
inline constexpr int kUx = 0, kUy = 1, kUz = 2, kRy = 4;

}  // namespace ldpm
