#include "spec/job_files/toml_screen.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/input_error.h"

namespace ldpm {
namespace {

constexpr int kMaxNesting = 16;

// Of the string that `text` starts with. One that is left open ends where the parser will refuse it.
std::size_t string_length(std::string_view text) {
  const char quote = text[0];
  const std::string triple(3, quote);
  const bool multiline = text.starts_with(triple);
  for (std::size_t i = multiline ? 3 : 1; i < text.size(); ++i) {
    if (quote == '"' && text[i] == '\\') {
      ++i;
    } else if (multiline && text.substr(i).starts_with(triple)) {
      return std::min({text.find_first_not_of(quote, i), i + 5, text.size()});
    } else if (!multiline && (text[i] == quote || text[i] == '\n')) {
      return i + 1;
    }
  }
  return text.size();
}

std::string_view first_character(std::string_view text) {
  std::size_t length = 1;
  while (length < text.size() && (text[length] & 0xC0) == 0x80) ++length;
  return text.substr(0, length);
}

std::string_view next_token(std::string_view text) {
  if (text[0] == '"' || text[0] == '\'') return text.substr(0, string_length(text));
  if (text[0] == '#') return text.substr(0, text.find('\n'));
  return (text[0] & 0x80) != 0 ? first_character(text) : text.substr(0, 1);
}

}  // namespace

std::string screen_toml(std::string_view text, const std::string& file) {
  std::string screened;
  const auto refusal = [&](const std::string& message) {
    return InputError::in_file(file, 1 + std::ranges::count(screened, '\n'), message);
  };
  int brackets = 0;
  int dots = 0;
  while (!text.empty()) {
    std::string_view token = next_token(text);
    text.remove_prefix(token.size());
    if (token == "\u00A0" || token == "\u202F" || token == "\u3000" || token == "\uFEFF") token = " ";
    if ((token[0] & 0x80) != 0) {
      throw refusal(
          fmt::format("the character {:.1} may stand only inside quotes; type plain \" and - signs, and put a "
                      "number with its unit in quotes (\"90 µm\")",
                      token));
    }
    if (token == "[" || token == "{") ++brackets;
    if ((token == "]" || token == "}") && brackets > 0) --brackets;
    if (token == ".") ++dots;
    if (token == "\n" || token == "," || token == "=") dots = 0;
    if (brackets > kMaxNesting || dots >= kMaxNesting) {
      throw refusal(
          fmt::format("keys or brackets nest deeper than the limit of {}; look for a missing ] or comma", kMaxNesting));
    }
    screened += token;
  }
  return screened;
}

}  // namespace ldpm
