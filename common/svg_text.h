#pragma once

#include <string>
#include <string_view>

namespace ldpm {

// A <text> element. `text` may be any user's, and stays text.
std::string svg_text(double x, double y, const char* anchor, std::string_view text, std::string_view attributes = "");

}  // namespace ldpm
