#pragma once

#include <string>
#include <string_view>

namespace ldpm {

// Makes text safe for toml++, which recurses once for each part of a dotted key and mishandles some characters outside
// strings. Returns the text with no-break spaces made plain, or throws InputError.
std::string screen_toml(std::string_view text, const std::string& file);

}  // namespace ldpm
