#include "common/tables/column_unit.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "common/tables/blocks.h"
#include "common/tables/cell.h"
#include "common/text.h"

namespace ldpm {
namespace {

// The coarsest division of a dial gauge, in its unit. A greater number before a unit may be the gauge's range.
constexpr double kCoarsestDivision = 0.1;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
bool is_power_of_ten(double value) { return std::abs(std::remainder(std::log10(value), 1.0)) < 1e-9; }

// "×10⁻⁶" becomes "*10^-6".
std::string with_plain_powers(std::string_view text) {
  constexpr std::pair<std::string_view, char> kRaised[] = {{"⁻", '-'}, {"¹", '1'}, {"²", '2'}, {"³", '3'},
                                                           {"⁴", '4'}, {"⁵", '5'}, {"⁶", '6'}};
  constexpr std::pair<std::string_view, char> kSigns[] = {{"×", '*'}, {"·", '*'}, {"−", '-'}, {"–", '-'}, {"**", '^'}};
  std::string plain;
  while (!text.empty()) {
    const auto starts = [&](const auto& sign) { return text.starts_with(sign.first); };
    std::pair<std::string_view, char> next{text.substr(0, 1), text[0]};
    if (const auto* sign = std::ranges::find_if(kSigns, starts); sign != std::end(kSigns)) next = *sign;
    if (const auto* raised = std::ranges::find_if(kRaised, starts); raised != std::end(kRaised)) {
      if (plain.ends_with("10")) plain += '^';
      if (plain.ends_with('^') || plain.ends_with('-')) next = *raised;
    }
    plain += next.second;
    text.remove_prefix(next.first.size());
  }
  return plain;
}

struct Number {
  double value;
  bool is_power = false;  // as 10^3 and 1e3 are written
};

// Takes "-6", "+03" or "(-6)" off `text`.
std::optional<double> take_exponent(std::string_view& text) {
  const bool has_brackets = text.starts_with('(') || text.starts_with('{');
  const std::string_view rest = text.substr(has_brackets);
  const std::size_t end = std::min(rest.size(), rest.find_first_not_of(kDigits, 1));
  const std::optional<double> exponent = parse_number(rest.substr(0, end));
  if (exponent) text = rest.substr(std::min(rest.size(), end + has_brackets));
  return exponent;
}

// Takes "0.01", "1,000", "1/100", "1e-3", "E-3" or "10^-3" off `text`. `is_marked` says that a multiplier is expected
// here, so that "10-3" is a power that has lost its raised type, and no specimen's name.
std::optional<Number> take_number(std::string_view& text, bool is_marked) {
  const std::size_t end = std::min(text.size(), text.find_first_not_of("0123456789.,"));
  std::string digits(text.substr(0, end));
  if (digits.starts_with("1,000")) std::erase(digits, ',');
  std::ranges::replace(digits, ',', '.');
  std::string_view rest = text.substr(end);
  const char sign = rest.empty() ? ' ' : rest[0];
  const bool has_e = sign == 'e' || sign == 'E';
  if (digits.empty() && has_e && rest.substr(1).starts_with('-')) digits = "1";
  Number number{parse_number(digits).value_or(0)};
  std::string_view tail = rest.substr(sign == '-' || rest.empty() ? 0 : 1);
  if (has_e || sign == '/' || (digits == "10" && (sign == '^' || (sign == '-' && is_marked)))) {
    if (const std::optional<double> other = take_exponent(tail)) {
      // People write 10E-6 for 1E-6.
      const double mantissa = digits == "10" ? 1 : number.value;
      number = sign == '/' ? Number{number.value / *other} : Number{mantissa * std::pow(10.0, *other), true};
      rest = tail;
    }
  }
  constexpr double kWidest = 1e12;
  if (!(number.value >= 1 / kWidest && number.value <= kWidest)) return std::nullopt;
  text = rest;
  return number;
}

// A number in a heading, and what stands around it.
struct Multiplier {
  Number number;
  bool is_times = false;  // "x 10"
  bool is_per = false;    // "mm/100"
  bool is_before_unit = false;
  const TableUnit* unit = nullptr;  // of the heading without it
};

bool ends_in_times(std::string_view text) {
  if (!text.ends_with('*') && !text.ends_with('x') && !text.ends_with('X')) return false;
  const std::string_view before = text.substr(0, text.size() - 1);
  // Neither a size such as 100 x 200, nor a word such as "max".
  if (const std::string_view word = trimmed(before); !word.empty() && is_digit(word.back())) return false;
  return text.ends_with('*') || before.empty() || !is_letter(before.back()) ||
         find_unit(before.substr(before.find_last_of("([ _") + 1)) != nullptr;
}

std::optional<Multiplier> multiplier_at(std::string_view text, std::size_t start) {
  std::string_view before = trimmed(text.substr(0, start));
  Multiplier found{.is_times = ends_in_times(before), .is_per = before.ends_with('/')};
  const char last = start == 0 ? ' ' : text[start - 1];
  if (!found.is_times && std::string_view(" ([_/").find(last) == kNone) return std::nullopt;
  const bool opens_bracket = before.ends_with('(') || before.ends_with('[');
  std::string_view after = text.substr(start);
  const std::optional<Number> number = take_number(after, found.is_times || opens_bracket);
  if (!number || number->value == 1 || (number->value > 1 && !is_power_of_ten(number->value))) return std::nullopt;
  found.number = *number;
  if (found.is_times || found.is_per) before.remove_suffix(1);
  after = trimmed(after);
  if (after.starts_with('*') || after.starts_with("x ")) after.remove_prefix(1);
  found.unit = Heading(std::string(trimmed(before)) + " " + std::string(trimmed(after))).unit();
  const std::string_view next = trimmed(after.substr(0, after.find_first_of("()[]")));
  found.is_before_unit = found.unit != nullptr && find_unit(next) == found.unit;
  if (found.is_per) return next.empty() && number->value > 1 ? std::optional(found) : std::nullopt;
  const bool fills_bracket = opens_bracket && next.empty() && number->value < 1;
  if (found.is_times || found.is_before_unit || number->is_power || fills_bracket) return found;
  return std::nullopt;
}

std::optional<Multiplier> multiplier_in(const Heading& heading) {
  const std::string text = with_plain_powers(heading.text());
  for (std::size_t i = 0; (i = text.find_first_of("0123456789eE", i)) != kNone; ++i) {
    if (const std::optional<Multiplier> found = multiplier_at(text, i)) return found;
  }
  constexpr std::pair<std::string_view, double> kWords[] = {
      {"thousands", 1e3}, {"hundredths", 1e-2}, {"thousandths", 1e-3}, {"millionths", 1e-6}};
  for (const auto& [word, value] : kWords) {
    if (heading.says({word})) return Multiplier{{value, true}, false, false, true, heading.unit()};
  }
  return std::nullopt;
}

ColumnUnit multiplied_unit(const Heading& heading, const Multiplier& found, bool is_strain) {
  const double value = found.is_per ? 1 / found.number.value : found.number.value;
  const TableUnit* ratio = find_unit("mm/mm");
  // No strain is counted in millions, so "x 10^6" means what "x 10^-6" does.
  if (found.unit == ratio || (is_strain && found.unit == nullptr)) return {ratio, std::min(value, 1 / value)};
  const bool is_length = found.unit != nullptr && found.unit->kind == TableUnit::kLength;
  if (found.is_before_unit && !found.is_times) {
    if (found.number.is_power || value <= kCoarsestDivision) return {found.unit, value};
    // The range of an instrument, as in "LVDT 10 mm" and "Load cell 100 kN".
    if ((is_length && value > 1) || heading.says({"*cell*", "range", "capacity", "*dose"})) return {found.unit};
    return {found.unit, value, 1};
  }
  if (is_length ? value < 1 : found.is_before_unit && value > 1) return {found.unit, value};
  return {found.unit, value, 1 / value};
}

bool says_micro(const Heading& heading) {
  if (heading.says({"µ", "\u03BC"})) return heading.unit() == nullptr || heading.unit() == find_unit("µ");
  const std::string text = lower_case(heading.text());
  const auto has = [&](const char* part) { return text.find(part) != kNone; };
  return heading.unit() == nullptr && (heading.says({"micro", "µs", "\u03BCs", "ppm"}) ||
                                       std::ranges::any_of(std::array{"(u)", "[u]", "(us)", "[us]"}, has));
}

// The "min" of "load_kN_min" is an edge of a band, and no minute.
const TableUnit* unit_beside_min(const Heading& heading) {
  if (heading.unit() != find_unit("min") || says_time(heading)) return heading.unit();
  std::string text = heading.text();
  const std::size_t word = lower_case(text).rfind("min");
  if (word == kNone || text.find('/') != kNone) return heading.unit();
  text.erase(word, 3);
  const TableUnit* other = Heading(text.substr(0, text.find_last_not_of(" _") + 1)).unit();
  return other != nullptr || measurand_named_in(heading) != nullptr ? other : heading.unit();
}

std::optional<ColumnUnit> typed_unit(std::string_view typed) {
  const std::string plain = with_plain_powers(trimmed(typed));
  std::string_view text = plain;
  if (text.starts_with('x') || text.starts_with('*')) text = trimmed(text.substr(1));
  const std::optional<Number> number = take_number(text, true);
  const ColumnUnit unit{find_unit(text), number ? number->value : 1};
  return unit.base != nullptr || (number && text.empty()) ? std::optional(unit) : std::nullopt;
}

}  // namespace

ColumnUnit unit_of(const Heading& heading) {
  const bool is_strain = measurand_named_in(heading) == measurand_of("strain");
  if (const std::optional<Multiplier> found = multiplier_in(heading))
    return multiplied_unit(heading, *found, is_strain);
  return {is_strain && says_micro(heading) ? find_unit("µm/m") : unit_beside_min(heading)};
}

bool is_unit_text(std::string_view text) {
  constexpr std::size_t kLongestUnit = 40;
  return text.size() <= kLongestUnit && typed_unit(text);
}

std::optional<double> factor_of_typed(std::string_view text, const Measurand* measurand) {
  if (measurand == measurand_of("strain") && says_micro(Heading("(" + std::string(text) + ")")))
    return find_unit("µm/m")->factor;
  const std::optional<ColumnUnit> unit = typed_unit(text);
  if (!unit) return std::nullopt;
  if (unit->base == nullptr) return unit->multiplier;
  const double factor = measurand != nullptr ? factor_for(*measurand, *unit->base) : 0;
  return factor != 0 ? std::optional(factor * unit->multiplier) : std::nullopt;
}

}  // namespace ldpm
