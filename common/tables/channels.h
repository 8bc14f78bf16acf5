#pragma once

#include <string_view>

#include "common/tables/heading.h"

namespace ldpm {

// What a testing machine measures. `key` is its column in curve.csv.
struct Measurand {
  std::string_view key;
  std::string_view name;
  std::string_view unit;
  TableUnit::Kind kind;

  bool is_load() const { return kind == TableUnit::kForce || kind == TableUnit::kStress; }
};

inline constexpr Measurand kMeasurands[] = {
    {"load_N", "load", "N", TableUnit::kForce},          {"displacement_mm", "displacement", "mm", TableUnit::kLength},
    {"stress_MPa", "stress", "MPa", TableUnit::kStress}, {"strain", "strain", "mm/mm", TableUnit::kStrain},
    {"cmod_mm", "CMOD", "mm", TableUnit::kLength},       {"time_s", "time", "s", TableUnit::kTime}};

// Null if there is none with that key.
const Measurand* measurand_of(std::string_view key);

// A strain without a unit that goes beyond this may be in percent.
inline constexpr double kLargeStrain = 0.1;

// Of a strain or a stress. kTotal is the axial stress with the pressure of the cell, and kDeviatoric without.
enum class Direction { kUnsaid, kAxial, kLateral, kVolumetric, kDeviatoric, kTotal };

// Of a band of scatter.
enum class Edge { kNone, kLower, kUpper };

// What a heading says that its column measures.
struct Channel {
  const Measurand* measurand = nullptr;
  // Of the columns of one measurand, those with the highest rank are the likeliest.
  int rank = 0;
  // Why it is no measurement, such as "a set point"; empty if it may be one.
  std::string_view objection;
  bool is_named = false;  // Its words say what it measures, and not only its unit.
  Direction direction = Direction::kUnsaid;
  Edge edge = Edge::kNone;
};

// By its words alone; null if they name none.
const Measurand* measurand_named_in(const Heading& heading);

Channel channel_of(const Heading& heading, const TableUnit* unit);

// Whether its words are those of a machine's own travel, or of a beam's deflection: in any case, of no gauge.
bool says_travel(const Heading& heading);

// From `unit` to the measurand's; 0 if it measures something else.
double factor_for(const Measurand& measurand, const TableUnit& unit);

}  // namespace ldpm
