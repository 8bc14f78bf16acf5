#pragma once

#include <optional>
#include <string_view>

#include "common/tables/channels.h"

// Units with a multiplier, such as "0.01 mm".
namespace ldpm {

struct ColumnUnit {
  const TableUnit* base = nullptr;
  double multiplier = 1;
  // What the heading may mean instead: "kN x 10" is used both for tens and for tenths.
  std::optional<double> rival_multiplier;
};

ColumnUnit unit_of(const Heading& heading);

// Whether all of `text` is a unit, a multiplier, or both.
bool is_unit_text(std::string_view text);

// From a unit that the user gave to the measurand's; empty if it is none of that. A number alone is a multiple of the
// measurand's own unit, and is all that can be given without a measurand.
std::optional<double> factor_of_typed(std::string_view text, const Measurand* measurand);

}  // namespace ldpm
