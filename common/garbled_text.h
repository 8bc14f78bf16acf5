#pragma once

#include <optional>
#include <string>
#include <string_view>

// Text in another code page, such as Cyrillic or Chinese, that decode_text took for Windows-1252.
namespace ldpm {

// Whether a line of UTF-8 has the characters of Windows-1252 in an order that no Western language gives them.
bool looks_garbled(std::string_view line);

// A warning about the first such line of a file whose encoding had to be guessed. Throws as decode_text does.
std::optional<std::string> garbled_text_warning(std::string_view bytes, const std::string& file);

// The same for a job's name, which a server gets already decoded.
std::optional<std::string> garbled_name_warning(std::string_view name);

}  // namespace ldpm
