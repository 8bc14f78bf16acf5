#pragma once

#include <string>
#include <vector>

#include "common/ambiguous_input.h"
#include "common/tables/channels.h"

// This folder turns a lab's files into the curves that are fitted. It knows no protobuf.
namespace ldpm {

// What one axis of a curve shows.
struct Axis {
  std::string gauge;
  std::string column;                    // its heading in curve.csv, such as "cmod_mm"
  const Measurand* measurand = nullptr;  // null for a unit that no table has, such as rad
  double unit = 1;                       // that of `column`, in the measurand's
  Direction direction = Direction::kUnsaid;

  // Every test has it, and labs have many words for it.
  bool is_main() const { return measurand != nullptr && column == measurand->key; }
};

// What a fit file says of one axis. Anything may be empty.
struct AxisKeys {
  const char* letter;  // "x" or "y"
  std::string gauge;
  std::vector<std::string> columns;
  std::string unit;
};

// What a test of a fit asks of its files.
struct CurveRequest {
  std::string key;  // such as "tests[0]"
  AxisKeys x{"x"};
  AxisKeys y{"y"};
  std::size_t block = 0;
  std::vector<double> range;  // of x; empty, or two values
  bool keeps_toe = false;

  std::vector<Axis> own_gauges;  // of the job
  bool is_confined = false;
  bool is_hydrostatic = false;
  double cell_pressure = 0;  // MPa, of a triaxial test
  // What the user says that a triaxial test's stress is: kDeviatoric or kTotal.
  Direction stress = Direction::kUnsaid;

  // Takes x and y as they were typed: "CMOD_mm" is the gauge cmod.
  void name_axes(const std::string& typed_x, const std::string& typed_y);
  Axis axis(const std::string& gauge) const;
  // The full name of one of the test's keys: "tests[0].x_unit" for (x, "_unit").
  std::string key_of(const AxisKeys& keys, const char* ending = "") const { return key + "." + keys.letter + ending; }
};

// `unit` is what follows the name in curve.csv, such as "mm"; empty for a strain.
Axis axis_in(const std::string& name, const std::string& unit);

// As TOML. `text` has nothing that needs an escape.
inline std::string toml_text(const std::string& text) { return '"' + text + '"'; }

}  // namespace ldpm
