#pragma once

#include <string_view>

namespace ldpm {

// Reads a quantity such as "30 GPa" as a number of `unit`, which is empty for a pure number. Throws
// std::invalid_argument with a message that is worded to follow a key.
double read_quantity(std::string_view text, std::string_view unit);

// A size of aggregate in mm, which may also be the number of an ASTM E11 sieve, such as "No. 4". For the opening of a
// sieve, a fraction of an inch is such a name too.
double read_grain_size(std::string_view text);
double read_sieve_opening(std::string_view text);

}  // namespace ldpm
