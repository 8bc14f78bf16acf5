#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "common/tables/heading.h"

namespace ldpm {

inline constexpr std::size_t kNone = std::string_view::npos;
inline constexpr std::string_view kDigits = "0123456789";

struct TableCell {
  // Trims `typed`, and reads the number in it.
  explicit TableCell(std::string_view typed = "");

  // Empty, or a sign for "no value", such as "-" or "NaN".
  bool is_blank() const;
  // A number, a fraction or the name of a sieve, as opposed to words.
  bool is_value() const;
  bool is_words() const { return !is_value() && !is_blank(); }

  std::string text;
  std::optional<double> number;
  const TableUnit* unit = nullptr;  // what follows the number
  char decimal_mark = 0;            // the one that the number shows, if any
  // As in "1,600". `number` takes the mark as decimal until settle_marks knows better.
  bool has_two_readings = false;
};

}  // namespace ldpm
