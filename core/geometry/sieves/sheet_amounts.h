#pragma once

#include "core/geometry/sieves/sheet_openings.h"
#include "core/geometry/sieves/sieve_sheet.h"

namespace ldpm {

// What the heading of a column says that it holds.
SieveAmounts amounts_in(const Heading& heading);

// Whether a column holds masses that nothing in the sheet turns into shares.
bool lacks_pan(const SheetLayout& sheet, const Openings& openings, std::size_t column);

// The curve of one column. If `kind` is unknown, the heading decides, and then the numbers. Throws InputError.
SieveReading curve_in(const SheetLayout& sheet, const Openings& openings, std::size_t column, SieveAmounts kind);

}  // namespace ldpm
