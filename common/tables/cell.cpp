#include "common/tables/cell.h"

#include <algorithm>

#include "common/inch_sizes.h"
#include "common/text.h"

namespace ldpm {
namespace {

// As in "1,234,567", with `mark` for the comma.
bool is_grouped(std::string_view whole, char mark) {
  const std::size_t first = whole.find(mark);
  if (first == 0 || first > 3 || whole[0] == '0' || (whole.size() - first) % 4 != 0) return false;
  for (std::size_t i = 0; i < whole.size(); ++i) {
    if (i >= first && (i - first) % 4 == 0 ? whole[i] != mark : kDigits.find(whole[i]) == kNone) return false;
  }
  return true;
}

// `text` has no sign and no unit.
void read_digits(std::string_view text, TableCell& cell) {
  if (text.empty() || (kDigits.find(text[0]) == kNone && text[0] != '.' && text[0] != ',')) return;
  std::size_t point = text.find_last_of(".,");
  char mark = point == kNone ? '\0' : text[point];
  if (point != kNone && text.find(mark) != point) {
    point = kNone;
    mark = mark == '.' ? ',' : '.';
  }
  std::string digits(text.substr(0, point));
  if (const std::size_t gap = digits.find_first_of("., '"); gap != kNone) {
    const char separator = digits[gap];
    if (!is_grouped(digits, separator)) return;
    std::erase(digits, separator);
  }
  if (point != kNone) digits.append(".").append(text.substr(point + 1));
  cell.number = parse_number(digits);
  if (!cell.number) return;
  cell.decimal_mark = mark;
  cell.has_two_readings = point != kNone && is_grouped(text, mark);
}

void read_number(std::string_view text, TableCell& cell) {
  // Spreadsheets also write a negative number as (5) or 5-.
  bool negative = true;
  if (text.starts_with('(') && text.ends_with(')')) {
    text = text.substr(1, text.size() - 2);
  } else if (text.starts_with('-') || text.starts_with("\u2212")) {
    text.remove_prefix(text[0] == '-' ? 1 : 3);
  } else if (text.ends_with('-')) {
    text.remove_suffix(1);
  } else {
    negative = false;
    if (text.starts_with('+')) text.remove_prefix(1);
  }
  const std::size_t end = std::min(text.size(), text.find_last_of(kDigits) + 1);
  const std::string_view suffix = text.substr(end);
  const TableUnit* unit = suffix.empty() ? nullptr : find_unit(suffix);
  if (unit == nullptr && !suffix.empty() && suffix != ".") return;
  read_digits(text.substr(0, end), cell);
  if (!cell.number) return;
  cell.unit = unit;
  if (negative) cell.number = -*cell.number;
}

}  // namespace

TableCell::TableCell(std::string_view typed) : text(trimmed(typed)) { read_number(text, *this); }

bool TableCell::is_blank() const {
  constexpr std::string_view kSigns[] = {"–", "—", "nan", "n/a", "na", "n.a.", "#n/a", "null"};
  if (number) return false;
  return text.find_first_not_of("-/") == kNone || std::ranges::count(kSigns, lower_case(text)) > 0;
}

bool TableCell::is_value() const {
  if (number) return true;
  // A sieve may have a second name in brackets.
  std::string_view name = trimmed(std::string_view(text).substr(0, text.find_first_of("([")));
  if (name.size() < text.size() && TableCell(name).number) return true;
  return sieve_number_in(name) || (take_fraction(name) && (name.empty() || find_unit(name) != nullptr));
}

}  // namespace ldpm
