#include "common/inch_sizes.h"

#include <algorithm>
#include <span>
#include <utility>

#include "common/text.h"

namespace ldpm {
namespace {

using Opening = std::pair<double, double>;

// ASTM E11, table 1: each alternative designation, and the standard opening in mm.
// clang-format off
constexpr Opening kNumbered[] = {
    {3.5, 5.6}, {4, 4.75}, {5, 4}, {6, 3.35}, {7, 2.8}, {8, 2.36}, {10, 2}, {12, 1.7}, {14, 1.4}, {16, 1.18}, {18, 1},
    {20, 0.85}, {25, 0.71}, {30, 0.6}, {35, 0.5}, {40, 0.425}, {45, 0.355}, {50, 0.3}, {60, 0.25}, {70, 0.212},
    {80, 0.18}, {100, 0.15}, {120, 0.125}, {140, 0.106}, {170, 0.09}, {200, 0.075}, {230, 0.063}, {270, 0.053},
    {325, 0.045}, {400, 0.038}, {450, 0.032}, {500, 0.025}, {635, 0.02}};
constexpr Opening kInches[] = {
    {5, 125}, {4.24, 106}, {4, 100}, {3.5, 90}, {3, 75}, {2.5, 63}, {2.12, 53}, {2, 50}, {1.75, 45}, {1.5, 37.5},
    {1.25, 31.5}, {1.06, 26.5}, {1, 25}, {0.875, 22.4}, {0.75, 19}, {0.625, 16}, {0.53, 13.2}, {0.5, 12.5},
    {0.4375, 11.2}, {0.375, 9.5}, {0.3125, 8}, {0.265, 6.7}, {0.25, 6.3}};
constexpr std::pair<std::string_view, double> kFractionSigns[] = {
    {"¼", 0.25}, {"½", 0.5}, {"¾", 0.75}, {"⅛", 0.125}, {"⅜", 0.375}, {"⅝", 0.625}, {"⅞", 0.875}};
// clang-format on

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::optional<double> take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return parse_number(digits);
}

// Only a proper one, since "11/2" is more likely 1 1/2 than 5.5.
std::optional<double> take_proper_fraction(std::string_view& text) {
  for (const auto& [sign, value] : kFractionSigns) {
    if (take(text, sign)) return value;
  }
  std::string_view rest = text;
  const std::optional<double> above = take_digits(rest);
  if (!above || !(take(rest, "/") || take(rest, "\u2044"))) return std::nullopt;
  const std::optional<double> below = take_digits(rest);
  if (!below || *above >= *below) return std::nullopt;
  text = rest;
  return *above / *below;
}

std::optional<double> opening_of(double name, std::span<const Opening> sieves) {
  const auto found = std::ranges::find(sieves, name, &Opening::first);
  return found == sieves.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace

std::optional<double> take_fraction(std::string_view& text) {
  if (const auto fraction = take_proper_fraction(text)) return fraction;
  std::string_view rest = text;
  const std::optional<double> whole = take_digits(rest);
  while (take(rest, " ") || take(rest, "-") || take(rest, "\u00A0")) continue;
  const std::optional<double> fraction = take_proper_fraction(rest);
  if (!whole || !fraction) return std::nullopt;
  text = rest;
  return *whole + *fraction;
}

std::optional<double> sieve_number_in(std::string_view name) {
  const std::string lower = lower_case(trimmed(name));
  std::string_view rest = lower;
  if (rest.ends_with("mesh")) {
    rest.remove_suffix(4);
  } else if (!(take(rest, "no") || take(rest, "#") || take(rest, "n°") || take(rest, "nº") || take(rest, "№"))) {
    return std::nullopt;
  }
  while (take(rest, ".") || take(rest, " ") || take(rest, "#") || take(rest, "\u00A0")) continue;
  const std::optional<double> fraction = take_fraction(rest);
  return fraction && trimmed(rest).empty() ? fraction : fraction ? std::nullopt : parse_number(trimmed(rest));
}

std::optional<double> numbered_sieve(double number) { return opening_of(number, kNumbered); }
std::optional<double> inch_sieve(double inches) { return opening_of(inches, kInches); }

}  // namespace ldpm
