#pragma once

#include <span>
#include <vector>

namespace ldpm {

// The rows in which a logger wrote a mark, such as 99999, in place of a reading that was out of its range. `values`
// are NaN where a row has none.
std::vector<std::size_t> over_range_rows(std::span<const double> values, bool is_load);

}  // namespace ldpm
