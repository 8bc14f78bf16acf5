#include "common/safe_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstdint>

#include "common/text.h"

namespace ldpm {

// The length of the character that `text` starts with, or 0 if it is not safe to show.
static std::size_t printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return lead >= 0x20 && lead != 0x7F ? 1 : 0;
  const std::size_t length = std::countl_one(lead);
  if (length < 2 || length > 4 || length > text.size()) return 0;
  char32_t code = lead & (0x7F >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((text[i] & 0xC0) != 0x80) return 0;
    code = code << 6 | (text[i] & 0x3F);
  }
  // Below these are the C1 controls and overlong encodings.
  constexpr char32_t kLeast[] = {0xA0, 0x800, 0x10000};
  const bool reorders = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  const bool is_unicode = code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
  return code >= kLeast[length - 2] && is_unicode && !reorders ? length : 0;
}

std::string printable(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    safe += length > 0 ? text.substr(0, length) : text[0] == '\n' || text[0] == '\t' ? " " : "?";
    text.remove_prefix(length > 0 ? length : 1);
  }
  return safe;
}

std::string xml_text(std::string_view text) {
  std::string xml;
  for (std::size_t i = 0; i < text.size(); ++i) {
    // XML has no way to write control characters, U+FFFE or U+FFFF.
    if (text.substr(i, 3) == "\xEF\xBF\xBE" || text.substr(i, 3) == "\xEF\xBF\xBF") {
      i += 2;
    } else if (text[i] == '<' || text[i] == '>' || text[i] == '&') {
      xml += fmt::format("&#{};", static_cast<int>(text[i]));
    } else {
      xml += static_cast<unsigned char>(text[i]) < ' ' ? ' ' : text[i];
    }
  }
  return xml;
}

std::string csv_cell(std::string_view text) {
  std::string plain(trimmed(printable(text)));
  if (parse_number(plain)) return plain;
  std::string cell = "\"";
  for (std::size_t i = 0; i < plain.size(); ++i) {
    // Where lists are separated by ";", a spreadsheet starts a new cell after one, whatever the quotes.
    const std::size_t before = i == 0 ? std::string::npos : plain.find_last_not_of(" \"", i - 1);
    const bool starts_cell = before == std::string::npos || plain[before] == ';';
    if (starts_cell && std::string_view("=+-@").find(plain[i]) != std::string_view::npos) cell += '\'';
    cell.append(plain[i] == '"' ? 2 : 1, plain[i]);
  }
  return cell + '"';
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text((bytes.size() + 2) / 3 * 4, '=');
  for (std::size_t in = 0, out = 0; in < bytes.size(); in += 3, out += 4) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - in);
    std::uint32_t bits = 0;
    for (std::size_t k = 0; k < count; ++k) bits |= static_cast<unsigned char>(bytes[in + k]) << (16 - 8 * k);
    for (std::size_t k = 0; k <= count; ++k) text[out + k] = kDigits[bits >> (18 - 6 * k) & 63];
  }
  return text;
}

}  // namespace ldpm
