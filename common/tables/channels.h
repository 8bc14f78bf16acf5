#pragma once

#include <string>
#include <string_view>

#include "common/tables/heading.h"

namespace ldpm {

// What a testing machine measures. `key` is its column in curve.csv.
struct Measurand {
  std::string_view key;
  std::string_view name;
  std::string_view unit;
  TableUnit::Kind kind;
};

inline constexpr Measurand kMeasurands[] = {
    {"load_N", "load", "N", TableUnit::kForce},          {"displacement_mm", "displacement", "mm", TableUnit::kLength},
    {"stress_MPa", "stress", "MPa", TableUnit::kStress}, {"strain", "strain", "mm/mm", TableUnit::kStrain},
    {"cmod_mm", "CMOD", "mm", TableUnit::kLength},       {"time_s", "time", "s", TableUnit::kTime}};

// Null if there is none with that key.
const Measurand* measurand_of(std::string_view key);

// What a heading says that its column measures.
struct Channel {
  const Measurand* measurand = nullptr;
  // Of the columns of one measurand, the one with the highest rank is taken.
  int rank = 0;
  // Why it is no measurement, such as "a set point"; empty if it may be one.
  std::string_view objection;
};

Channel channel_of(const Heading& heading, const TableUnit* unit);

// From `unit` to the measurand's; 0 if it measures something else.
double factor_for(const Measurand& measurand, const TableUnit& unit);

}  // namespace ldpm
