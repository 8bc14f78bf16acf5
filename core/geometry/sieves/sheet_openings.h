#pragma once

#include <vector>

#include "core/geometry/sieves/sheet_layout.h"

namespace ldpm {

// One column of a sheet, read as the openings of sieves.
struct Openings {
  std::size_t column;
  std::vector<std::optional<double>> sizes;  // mm, for each row that has a sieve; 0 for the pan
  bool has_names = false;                    // of ASTM E11
};

// Throws InputError for a sieve whose opening is in doubt. `of_retained`: the sheet gives what each sieve retains.
Openings openings_in(const SheetLayout& sheet, std::size_t column, bool of_retained);

}  // namespace ldpm
