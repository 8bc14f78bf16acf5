#pragma once

#include <string>
#include <string_view>

// Any user's text or bytes, in a form that stays text where it is put.
namespace ldpm {

// Without what would steer a terminal or reorder a line, and in valid UTF-8.
std::string printable(std::string_view text);
// For the content of an element of XML or HTML, and not for an attribute.
std::string xml_text(std::string_view text);
// A cell that a spreadsheet takes as a number if it is one, and never as a formula.
std::string csv_cell(std::string_view text);
std::string base64(std::string_view bytes);

}  // namespace ldpm
