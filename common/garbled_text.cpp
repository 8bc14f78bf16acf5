#include "common/garbled_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "common/text.h"

namespace ldpm {
namespace {

using Letters = std::u32string_view;

constexpr Letters kBeyondLatin1 = U"€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ";
// Signs that never touch an accented letter or another of their kind.
constexpr Letters kOddSigns = U"ƒˆ˜¤¦¨¬¯¸‡¶¢£¥¹¼½¾";
// The accented letters of each language that Windows-1252 was made for. One word keeps to one of them.
constexpr Letters kAlphabets[] = {U"àâæçéèêëîïôœùûüÿ", U"äöüßé",   U"áéíóúüñ",  U"áâãàçéêíóôõúü",
                                  U"àèéìíòóùúïüç",     U"æøåéóòô", U"åäöéõüšž", U"áðéíóúýþæö"};

bool among(char32_t letter, Letters letters) { return letters.find(letter) != Letters::npos; }
bool is_accented(char32_t c) { return (c >= U'À' && c <= U'ÿ' && c != U'×' && c != U'÷') || among(c, U"ŠŒŽšœžŸ"); }
bool is_small(char32_t c) { return (c >= 'a' && c <= 'z') || (is_accented(c) && c >= U'ß' && !among(c, U"ŠŒŽŸ")); }
bool is_letter(char32_t c) { return (c >= 'A' && c <= 'Z') || is_small(c) || is_accented(c); }

char32_t small(char32_t c) {
  if (is_small(c)) return c;
  return c == U'Ÿ' ? U'ÿ' : c + (c > U'ÿ' ? 1 : U'a' - U'A');
}

std::u32string code_points(std::string_view text) {
  std::u32string points;
  for (const unsigned char byte : text) {
    if ((byte & 0xC0) == 0x80 && !points.empty()) {
      points.back() = points.back() << 6 | (byte & 0x3F);
    } else {
      points += static_cast<char32_t>(byte < 0x80 ? byte : byte & (byte < 0xE0 ? 0x1F : 0x0F));
    }
  }
  return points;
}

bool is_foreign_word(Letters word) {
  std::u32string accents;
  for (std::size_t i = 0; i < word.size(); ++i) {
    if (!is_accented(word[i])) continue;
    const char32_t letter = small(word[i]);
    const char32_t next = i + 1 < word.size() ? small(word[i + 1]) : 0;
    // Czech ě, and Polish ś and ź, where Italian and French would not have these.
    if ((letter == U'ì' && next != 0) || (letter == U'œ' && next != 0 && !among(next, U"uidsln"))) return true;
    if (word[i] == U'Ÿ' && i > 0 && is_small(word[i - 1])) return true;
    accents += letter;
  }
  if (accents.size() >= 3 && accents.size() == word.size() && accents.find_first_not_of(U"äöüåÄÖÜÅ") != Letters::npos) {
    return true;
  }
  return std::ranges::none_of(kAlphabets,
                              [&](Letters alphabet) { return accents.find_first_not_of(alphabet) == Letters::npos; });
}

// `rest` starts at a character outside ASCII, and is padded with spaces.
bool is_misplaced(char32_t before, Letters rest) {
  const char32_t sign = rest[0];
  const char32_t next = rest[1];
  if (sign < 0xA0) return true;
  if (among(sign, U"ÃÂ") && next >= 0xA0 && next < 0xC0 && next != U'»') return true;  // UTF-8 with a stray byte
  const auto is_odd = [](char32_t c) { return among(c, kOddSigns) || (is_accented(c) && !among(c, U"Øø")); };
  if (among(sign, kOddSigns) && (is_odd(before) || is_odd(next))) return true;
  if (among(sign, U"ºª³") && is_accented(before)) return true;
  if (sign == U'ƒ' && is_letter(next) && rest[2] == U'ƒ') return true;  // Japanese katakana
  // Polish and Romanian letters.
  if (among(sign, U"¹³£¥¾") && before != 'm' && is_small(next) && (is_letter(before) || is_small(rest[2]))) return true;
  if (sign == U'³' && among(before, U"ay")) return true;
  if (sign == U'º' && is_small(next) && is_small(before) && before != 'n') return true;
  if (sign == U'¿' && (is_letter(before) || (is_small(next) && !among('?', rest)))) return true;
  const Letters run = rest.substr(0, 4);
  return std::ranges::all_of(run, [](char32_t c) { return c > 0xA0; }) && std::set(run.begin(), run.end()).size() > 2;
}

std::string warning_about(const std::string& place, std::string_view text) {
  return fmt::format(
      "{} \"{:.60}\" looks garbled: text that is not UTF-8 is read as Windows-1252, and this seems to be "
      "in another code page; save the file as UTF-8",
      place, text);
}

}  // namespace

bool looks_garbled(std::string_view line) {
  constexpr std::size_t kMostBytes = 2000;
  if (std::ranges::all_of(line, [](unsigned char byte) { return byte < 0x80; })) return false;
  std::size_t end = std::min(line.size(), kMostBytes);
  while (end < line.size() && (line[end] & 0xC0) == 0x80) ++end;
  const std::u32string padded = U" " + code_points(line.substr(0, end)) + U"    ";
  const Letters text = padded;
  if (std::ranges::any_of(text, [](char32_t c) { return c > U'ÿ' && !among(c, kBeyondLatin1); })) return false;
  for (std::size_t i = 1, word = 1; i < text.size(); ++i) {
    if (text[i] >= 0x80 && is_misplaced(text[i - 1], text.substr(i))) return true;
    if (is_letter(text[i])) continue;
    if (is_foreign_word(text.substr(word, i - word))) return true;
    word = i + 1;
  }
  return false;
}

std::optional<std::string> garbled_text_warning(std::string_view bytes, const std::string& file) {
  if (bytes.find('\0') != std::string_view::npos) return std::nullopt;  // UTF-16 and UTF-32 need no guess.
  const std::string decoded = decode_text(bytes, file);
  std::string_view text = decoded;
  for (unsigned number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    if (!looks_garbled(line)) continue;
    if (bytes.find(line) != std::string_view::npos) break;  // Decoding left it alone, so the file is UTF-8.
    return warning_about(fmt::format("{}:{}:", file, number), trimmed(line));
  }
  return std::nullopt;
}

std::optional<std::string> garbled_name_warning(std::string_view name) {
  if (!looks_garbled(name)) return std::nullopt;
  return warning_about("the name", name);
}

}  // namespace ldpm
