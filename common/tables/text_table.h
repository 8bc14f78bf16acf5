#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/tables/cell.h"

// The rows and cells of a table, as a spreadsheet, a machine or a person saves it.
namespace ldpm {

inline constexpr std::size_t kMaxTableBytes = 20 << 20;
inline constexpr std::size_t kMaxTableCells = 3'000'000;
inline constexpr std::size_t kMaxTableColumns = 256;
inline constexpr std::size_t kLongestQuotedCell = 1000;

struct TableRow {
  unsigned line = 0;
  bool is_comment = false;  // It began with "# ", which its cells lack.
  std::vector<TableCell> cells;

  // Empty beyond the end of the row.
  const TableCell& operator[](std::size_t column) const;
  std::size_t numbers() const;
  std::size_t values() const;
  std::size_t cells_of_words() const;
  // Its first cell that is not empty.
  const TableCell& label() const;
};

struct TextTable {
  std::vector<TableRow> rows;  // without the blank ones
  char delimiter = 0;
  std::vector<std::string> warnings;
};

// Finds what parts the cells: semicolons, tabs, bars, commas or spaces. There are no rows if none of these gives two
// rows of several values. Both readers also take an .xlsx file. Throws InputError, naming `file`.
TextTable read_text_table(std::string_view bytes, const std::string& file);

// For a table whose first line names its columns, and whose cells need not be numbers. That line shows what parts the
// cells: semicolons, tabs or commas.
TextTable read_headed_table(std::string_view bytes, const std::string& file);

// Without fixed spaces, and the wide signs of East Asian keyboards.
std::string with_plain_signs(std::string_view text);

// Reads each number such as "1,600" by the decimal mark that the rest of its column shows, or else the other columns.
// A cell keeps has_two_readings only if it stays a decimal and its own column did not confirm that.
void settle_marks(std::span<TableRow> rows);

}  // namespace ldpm
