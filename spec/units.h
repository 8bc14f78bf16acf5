#pragma once

#include <string_view>

namespace ldpm {

// Reads a quantity such as "30 GPa" as a number of `unit`, which is empty for a pure number. Throws
// std::invalid_argument with a message that is worded to follow a key.
double read_quantity(std::string_view text, std::string_view unit);

}  // namespace ldpm
