#pragma once

#include <string>
#include <vector>

#include "common/input_error.h"
#include "common/tables/text_table.h"

namespace ldpm {

// A sieve sheet, parted into its headings and the rows below them.
struct SheetLayout {
  std::string file;
  unsigned heading_line = 0;      // or that of the first row, if there are no headings
  std::vector<Heading> headings;  // one for each column; several rows of them are joined
  std::vector<TableRow> rows;
  std::vector<TableRow> rows_above;  // titles, and comments from anywhere

  // Those with at least two values.
  std::vector<std::size_t> filled_columns() const;
  std::string label(std::size_t column) const { return column_label(headings, column); }
  InputError fault(unsigned line, const std::string& why) const { return InputError::in_file(file, line, why); }
};

SheetLayout layout_of(TextTable table, const std::string& file);

bool says_passing(const Heading& heading);
bool says_retained(const Heading& heading);
bool says_opening(const Heading& heading);
bool says_sieve(const Heading& heading);

}  // namespace ldpm
