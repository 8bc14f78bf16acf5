#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// A small table of numbers as a spreadsheet or a person saves it.
namespace ldpm {

struct TableCell {
  std::string text;  // trimmed, unquoted and in lower case
  std::optional<double> number;
  std::string unit;  // what follows the number: "%", "mm", "µm" or "in"

  bool mentions(std::initializer_list<std::string_view> words) const;
};

struct TableRow {
  unsigned line;
  std::vector<TableCell> cells;

  std::size_t numbers() const;
  // Empty beyond the end of the row.
  const TableCell& operator[](std::size_t column) const;
};

// The rows that are neither blank nor comments. Cells are parted by semicolons, tabs, bars, commas or spaces: the first
// of these that gives two rows of several numbers. Empty if none does.
std::vector<TableRow> parse_loose_table(std::string_view text);

}  // namespace ldpm
