#pragma once

#include <vector>

#include "common/tables/text_table.h"

namespace ldpm {

// Readings under one set of headings. A testing machine's export may have several such blocks.
struct TableBlock {
  std::vector<Heading> headings;  // one for each column, with its unit
  std::vector<TableRow> rows;
  std::vector<unsigned> other_lines;  // among or after the readings, with a number but no reading
};

// In the order of the file. A block goes on under repeated headings if its time does.
std::vector<TableBlock> blocks_of(TextTable& table);

// Whether a column counts the time of a test.
bool says_time(const Heading& heading);

}  // namespace ldpm
