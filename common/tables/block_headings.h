#pragma once

#include <span>
#include <vector>

#include "common/tables/text_table.h"

namespace ldpm {

// The columns in which `row` has words and `reading` a number.
std::size_t words_over_numbers(const TableRow& row, const TableRow& reading);

// The headings over `reading`, or none. `above` is all rows before it, of which the last `fresh` follow the reading
// before. `is_spaced` says that spaces part the cells, so that only rows of one length line up.
std::vector<Heading> headings_in(std::span<const TableRow> above, std::size_t fresh, const TableRow& reading,
                                 bool is_spaced);

}  // namespace ldpm
