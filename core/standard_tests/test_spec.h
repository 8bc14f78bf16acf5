#pragma once

#include <algorithm>
#include "core/standard_tests/standard_test.h"

namespace ldpm {

// Nooru-Mohamed's load paths, in the order of the schema's.
enum class ShearPath { kNone, kTension, kShear, k4a, k4b, k4c, k6a, k6b, k6c };

// The [test] table of a job. Lengths are in mm, and those that are left out follow from the specimen.
struct TestSpec {
  const StandardTest* kind = nullptr;
  RigSpec own;                     // the user's parts, stages and gauges
  StageSpec main;                  // of the jack or the cell, unless the user gives stages
  PlatenSpec platen;               // how the standard's platens hold the specimen; only the jack's may be hinged
  double preload_duration = 0;     // s
  std::optional<double> pressure;  // MPa
  double stress_ratio = 0;
  double humidity = 1;  // of the air, unless the user gives exposures
  std::optional<double> steel_thickness;
  double mass = 0;   // of the striker, t
  double speed = 0;  // mm/s
  std::optional<double> diameter, nose_length;
  std::optional<Striker::Nose> nose;
  double wave_impedance = 0;  // ρ·c of a bar of the concrete, MPa·s/mm
  double wave_speed = 0;      // mm/s
  std::optional<double> span, inner_span, strip_width, support_width, grip_length;
  ShearPath path = ShearPath::kNone;
  std::optional<double> shear_load;  // N
  std::optional<double> shear_span;
  std::optional<double> column_diameter;
  std::optional<Vec3> column_size;
  std::optional<bool> has_round_support;

  // Whether a standard test has a stage before its main one.
  bool has_preload() const {
    return (kind->has_cell && kind->has_jack) || (path >= ShearPath::k4a && path <= ShearPath::k4c);
  }
  bool has_platen(bool (*holds)(const PlatenSpec&)) const {
    return holds(platen) || std::ranges::any_of(own.platens, holds);
  }
  // Whether the main stage is in use, and gives its jack this kind of target.
  bool jack_sets(ActionSpec::Quantity quantity) const { return !own.has_own_stages && main.actions[0].sets(quantity); }
};

// The user's parts first, and then those of the standard test. Throws InputError if it does not suit the specimen.
RigSpec rig_for(const TestSpec& test, const Specimen& specimen);

// What the stages of a standard test do with its moving platen, "top". If they never name it, it is idle, unless they
// push the specimen against it with the resting platens.
enum class JackUse { kDriven, kIdle, kResting };
JackUse jack_use(const TestSpec& test);

}  // namespace ldpm
