#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace ldpm {

// Turns a text file, as people save it, into UTF-8 with "\n" line ends. It reads UTF-8, UTF-16 and UTF-32, and takes
// anything else as Windows-1252. Throws InputError, naming `file`, if the bytes are not text.
std::string decode_text(std::string_view bytes, const std::string& file);

bool is_utf8(std::string_view bytes);

// ASCII letters only.
std::string lower_case(std::string_view text);

std::string_view trimmed(std::string_view text);

// Empty parts count, so there is always one more part than separators.
std::vector<std::string_view> split(std::string_view text, char separator);

// The whole of `text` as a finite number.
std::optional<double> parse_number(std::string_view text);

// The candidate that `word` is most likely a misspelling of, if any is close.
std::optional<std::string> nearest_word(std::string_view word, std::span<const std::string> candidates);

}  // namespace ldpm
