#include "spec/job_files/units.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <string>

#include "common/inch_sizes.h"
#include "common/text.h"

namespace ldpm {
namespace {

using Dimension = std::array<int, 4>;  // Powers of length, mass, time and temperature.
constexpr Dimension kPure{0, 0, 0}, kLength{1, 0, 0}, kMass{0, 1, 0}, kTime{0, 0, 1};
constexpr Dimension kForce{1, 1, -2}, kStress{-1, 1, -2}, kEnergy{2, 1, -2};

struct Unit {
  std::string_view symbol;
  long double size;  // In SI units.
  Dimension dimension;
};

constexpr long double kInch = 0.0254L, kFoot = 12 * kInch, kPound = 0.45359237L, kGravity = 9.80665L;
constexpr long double kDay = 86400, kYear = 365.25L * kDay;
constexpr long double kPoundForce = kPound * kGravity, kPsi = kPoundForce / (kInch * kInch);

// clang-format off
constexpr Unit kUnits[] = {
    {"%", 0.01L, kPure},
    {"nm", 1e-9L, kLength}, {"um", 1e-6L, kLength}, {"mm", 1e-3L, kLength}, {"cm", 1e-2L, kLength},
    {"dm", 0.1L, kLength}, {"m", 1, kLength}, {"km", 1e3L, kLength},
    {"in", kInch, kLength}, {"inch", kInch, kLength},
    {"inches", kInch, kLength}, {"ft", kFoot, kLength}, {"yd", 3 * kFoot, kLength},
    {"g", 1e-3L, kMass}, {"kg", 1, kMass}, {"t", 1e3L, kMass}, {"Mg", 1e3L, kMass}, {"mg", 1e-6L, kMass},
    {"lb", kPound, kMass}, {"pcf", kPound / (kFoot * kFoot * kFoot), {-3, 1, 0}},
    {"us", 1e-6L, kTime}, {"ms", 1e-3L, kTime}, {"s", 1, kTime}, {"min", 60, kTime}, {"h", 3600, kTime},
    {"hour", 3600, kTime}, {"hours", 3600, kTime}, {"d", kDay, kTime}, {"day", kDay, kTime}, {"days", kDay, kTime},
    {"week", 7 * kDay, kTime}, {"weeks", 7 * kDay, kTime},
    {"y", kYear, kTime}, {"yr", kYear, kTime}, {"year", kYear, kTime}, {"years", kYear, kTime},
    {"K", 1, {0, 0, 0, 1}}, {"W", 1, {2, 1, -3}},
    {"mN", 1e-3L, kForce}, {"N", 1, kForce}, {"kN", 1e3L, kForce}, {"MN", 1e6L, kForce}, {"kgf", kGravity, kForce},
    {"lbf", kPoundForce, kForce}, {"kip", 1e3L * kPoundForce, kForce},
    {"Pa", 1, kStress}, {"kPa", 1e3L, kStress}, {"MPa", 1e6L, kStress}, {"GPa", 1e9L, kStress},
    {"bar", 1e5L, kStress}, {"kbar", 1e8L, kStress}, {"psi", kPsi, kStress}, {"ksi", 1e3L * kPsi, kStress},
    {"J", 1, kEnergy}, {"kJ", 1e3L, kEnergy}};

// What word processors and papers write for our plain characters: both kinds of mu, powers, minus and fixed spaces.
constexpr std::pair<std::string_view, std::string_view> kPlainForms[] = {
    {"\u00B5", "u"}, {"\u03BC", "u"}, {"¹", "1"}, {"²", "2"}, {"³", "3"}, {"⁻", "-"}, {"\u2212", "-"}, {"·", "*"},
    {"\u00A0", " "}, {"\u2009", " "}, {"\u202F", " "}, {"^", ""}, {"\"", "in"}, {"”", "in"}, {"″", "in"}, {"in.", "in"}};

constexpr std::pair<std::string_view, std::string_view> kAdvice[] = {
    {"", "a number with no unit"}, {"mm", "a length (µm, mm, cm, m, in, ft)"}, {"s", "a time (µs, ms, s, min, h, d, y)"},
    {"d", "a time (min, h, d, weeks, y)"}, {"°C", "a temperature (°C, °F, K)"},
    {"MPa", "a stress (Pa, kPa, MPa, GPa, psi, ksi)"}, {"N", "a force (N, kN, MN, lbf, kip)"},
    {"kg/m3", "a density (kg/m3, g/cm3, lb/ft3)"}, {"N/mm", "an energy per area (N/mm, N/m, J/m2, lbf/in)"}};
// clang-format on

std::string plain(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const auto* form =
        std::ranges::find_if(kPlainForms, [&](const auto& pair) { return text.starts_with(pair.first); });
    const bool found = form != std::end(kPlainForms);
    result += found ? form->second : text.substr(0, 1);
    text.remove_prefix(found ? form->first.size() : 1);
  }
  return result;
}

// Letter case counts only where it tells milli from mega.
std::optional<Unit> find_symbol(std::string_view symbol) {
  std::optional<Unit> found;
  bool ambiguous = symbol == "mPa";
  for (const Unit& unit : kUnits) {
    if (unit.symbol == symbol) return unit;
    if (lower_case(unit.symbol) != lower_case(symbol)) continue;
    ambiguous |= found.has_value();
    found = unit;
  }
  if (!ambiguous) return found;
  throw std::invalid_argument(
      fmt::format("has the unit \"{}\", which may mean milli or mega; write {} for mega", symbol, found->symbol));
}

// Symbols with powers, joined by "*", "/" or spaces: "kg/m3", "kg m-3".
std::optional<Unit> parse_unit(std::string_view text) {
  Unit product{"", 1, kPure};
  int sign = 1;
  if (trimmed(text).starts_with("1/")) text = trimmed(text).substr(1);
  while (!(text = trimmed(text)).empty()) {
    if (text[0] == '/' || text[0] == '*') {
      if (text[0] == '/') sign = -1;
      text = trimmed(text.substr(1));
    }
    const std::string_view term = text.substr(0, text.find_first_of("*/ "));
    const std::string_view symbol = term.substr(0, term.find_first_of("-0123456789", 1));
    const std::optional<Unit> unit = find_symbol(symbol);
    const std::optional<double> power = symbol == term ? 1 : parse_number(term.substr(symbol.size()));
    if (!unit || !power || std::abs(*power) > 4 || *power != std::round(*power)) return std::nullopt;
    const int exponent = sign * static_cast<int>(*power);
    product.size *= std::pow(unit->size, exponent);
    for (std::size_t i = 0; i < product.dimension.size(); ++i) product.dimension[i] += exponent * unit->dimension[i];
    text.remove_prefix(term.size());
  }
  return product;
}

std::optional<double> celsius_of(double number, std::string_view unit) {
  if (unit.starts_with("°") || unit.starts_with("º")) unit = trimmed(unit.substr(std::string_view("°").size()));
  if (lower_case(unit) == "c") return number;
  if (lower_case(unit) == "f") return (number - 32) * 5 / 9;
  return lower_case(unit) == "k" ? std::optional(number - 273.15) : std::nullopt;
}

std::string advice(std::string_view unit) {
  for (const auto& [symbol, words] : kAdvice) {
    if (symbol == unit) return std::string(words);
  }
  return fmt::format("a quantity in {}", unit);
}

}  // namespace

double read_quantity(std::string_view text, std::string_view unit) {
  const auto refusal = [&](std::string_view cause) {
    return std::invalid_argument(fmt::format("must be {}, not \"{:.60}\"{}", advice(unit), text, cause));
  };
  std::string_view rest = trimmed(text);
  if (rest.find(',') != std::string_view::npos) throw refusal("; write a decimal point and no thousands separator");
  if (rest.starts_with('+')) rest.remove_prefix(1);
  double number = 0;
  const bool is_negative = rest.starts_with('-');
  if (std::string_view digits = rest.substr(is_negative); const auto fraction = take_fraction(digits)) {
    // Whoever writes "3/8" means inches, where a bare number is in mm.
    if (digits.empty() && !unit.empty()) throw refusal("; a fraction needs its unit, as in \"3/8 in\"");
    number = is_negative ? -*fraction : *fraction;
    rest = digits;
  } else {
    const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), number);
    if (error != std::errc() || !std::isfinite(number)) throw refusal("");
    rest.remove_prefix(end - rest.data());
    if (rest.size() > 1 && rest[0] == '/' && rest[1] >= '0' && rest[1] <= '9') {
      throw refusal("; write a decimal, or a whole number and a fraction, as in \"1 1/2 in\"");
    }
  }
  if (rest.empty()) return number;
  if (unit == "°C") {
    if (const std::optional<double> celsius = celsius_of(number, trimmed(plain(rest)))) return *celsius;
    throw refusal(", whose unit is unknown");
  }
  const std::optional<Unit> given = parse_unit(plain(rest));
  const Unit wanted = parse_unit(unit).value();
  if (!given) throw refusal(", whose unit is unknown");
  if (given->dimension != wanted.dimension) throw refusal(", whose unit measures something else");
  if (given->size == wanted.size) return number;
  // Rounding to 15 digits makes "4 in" the very same double as 101.6, so that both give the same result.
  const auto converted = static_cast<double>(number * given->size / wanted.size);
  return parse_number(fmt::format("{:.15g}", converted)).value_or(converted);
}

double read_grain_size(std::string_view text) {
  const std::optional<double> number = sieve_number_in(text);
  if (!number) return read_quantity(text, "mm");
  if (const auto opening = numbered_sieve(*number)) return *opening;
  throw std::invalid_argument(
      fmt::format("is \"{:.60}\", which is no sieve of ASTM E11; give its opening in mm", text));
}

double read_sieve_opening(std::string_view text) {
  const double size = read_grain_size(text);
  std::string_view rest = trimmed(text);
  const std::optional<double> inches = take_fraction(rest);
  return inches && std::abs(size / *inches - 25.4) < 1e-9 ? inch_sieve(*inches).value_or(size) : size;
}

}  // namespace ldpm
