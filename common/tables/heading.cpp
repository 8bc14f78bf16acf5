#include "common/tables/heading.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "common/text.h"

namespace ldpm {
namespace {

constexpr double kPoundForce = 4.4482216152605, kPsi = kPoundForce / (25.4 * 25.4), kGravity = 9.80665;

struct Spellings {
  TableUnit unit;
  std::string_view others;  // in lower case, parted by spaces
};

using enum TableUnit::Kind;
constexpr Spellings kUnits[] = {
    {{"mm", kLength, 1}, "millimetre millimetres millimeter millimeters мм"},
    {{"µm", kLength, 1e-3}, "um \u03BCm \u039Cm µ \u03BC mic micron microns micrometre micrometres micrometer мкм"},
    {{"cm", kLength, 10}, ""},
    {{"m", kLength, 1000}, ""},
    {{"in", kLength, 25.4}, "inch inches \" '' ” “ ″"},
    {{"mil", kLength, 0.0254}, "mils thou"},
    {{"N", kForce, 1}, "newton newtons Н"},
    {{"daN", kForce, 10}, ""},
    {{"kN", kForce, 1e3}, "кН"},
    {{"MN", kForce, 1e6}, ""},
    {{"kgf", kForce, kGravity}, "kp"},
    {{"tf", kForce, 1e3 * kGravity}, "tonf"},
    {{"lbf", kForce, kPoundForce}, ""},
    {{"kip", kForce, 1e3 * kPoundForce}, "kips klbf"},
    {{"Pa", kStress, 1e-6}, "n/m2 n/m²"},
    {{"kPa", kStress, 1e-3}, "kn/m2 kn/m²"},
    {{"MPa", kStress, 1}, "n/mm2 n/mm² n/mm^2 mn/m2 mn/m² МПа"},
    {{"GPa", kStress, 1e3}, "kn/mm2 kn/mm²"},
    {{"kgf/cm²", kStress, kGravity / 100}, "kgf/cm2 kg/cm2 kg/cm²"},
    {{"psi", kStress, kPsi}, ""},
    {{"ksi", kStress, 1e3 * kPsi}, ""},
    {{"mm/mm", kStrain, 1}, "m/m in/in"},
    {{"mm/m", kStrain, 1e-3}, "‰ millistrain millistrains mε permille promille o/oo µm/mm \u03BCm/mm um/mm"},
    {{"µm/m", kStrain, 1e-6}, "um/m \u03BCm/m µε \u03BCε ue µe microstrain microstrains µstrain \u03BCstrain ustrain"},
    {{"s", kTime, 1}, "sec secs second seconds sek"},
    {{"ms", kTime, 1e-3}, "msec"},
    {{"min", kTime, 60}, ""},
    {{"h", kTime, 3600}, ""},
    {{"g", kMass, 1}, "gm gms gr grs gram grams gramm grammes"},
    {{"kg", kMass, 1e3}, "kgs"},
    {{"mg", kMass, 1e-3}, ""},
    {{"t", kMass, 1e6}, "tonne tonnes"},
    {{"lb", kMass, 453.59237}, "lbs pound pounds"},
    {{"oz", kMass, 28.349523125}, "ounce ounces"},
    {{"%", kPercent, 0.01}, "percent percentage pct prozent m.-% m-% wt% wt.%"}};
constexpr TableUnit kMillinewton{"mN", kForce, 1e-3};

std::map<std::string, const TableUnit*> units_by_spelling() {
  std::map<std::string, const TableUnit*> units;
  for (const auto& [unit, others] : kUnits) {
    units[lower_case(unit.symbol)] = &unit;
    for (std::string_view rest = others; !rest.empty();) {
      const std::string_view spelling = rest.substr(0, rest.find(' '));
      units[std::string(spelling)] = &unit;
      rest.remove_prefix(std::min(rest.size(), spelling.size() + 1));
    }
  }
  return units;
}

// Runs of letters, and each "%", "+" and "#". "SieveSize" is two words.
std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words(1);
  const auto is_small = [](char c) { return c >= 'a' && c <= 'z'; };
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    const bool is_capital = c >= 'A' && c <= 'Z';
    const bool is_letter = is_capital || is_small(c) || (c & 0x80) != 0;
    if (!is_letter || (is_capital && i >= 2 && is_small(text[i - 1]) && is_small(text[i - 2]))) words.emplace_back();
    if (is_letter) words.back() += c;
    if (c == '%' || c == '+' || c == '#') words.insert(words.end() - 1, std::string(1, c));
  }
  std::erase(words, "");
  return words;
}

const TableUnit* unit_in(std::string_view text, const std::vector<std::string>& words) {
  for (std::size_t open = 0; (open = text.find_first_of("([", open)) != std::string_view::npos; ++open) {
    const std::string_view inside = text.substr(open + 1, text.find_first_of(")]", open) - open - 1);
    if (const TableUnit* unit = find_unit(inside)) return unit;
    if (inside.find('/') != std::string_view::npos) return nullptr;  // A rate, such as kN/s.
  }
  if (lower_case(text).ends_with("mm_per_mm")) return find_unit("mm/mm");
  if (const TableUnit* unit = find_unit(text.substr(text.find_last_of(" _,") + 1))) return unit;
  // Short words, such as the "in" of "Kraft in kN", are units only at the end.
  for (auto word = words.rbegin(); word != words.rend(); ++word) {
    const TableUnit* unit = find_unit(*word);
    const bool is_vague = (word->size() == 1 && *word != "%") || *word == "in" || *word == "min";
    if (unit != nullptr && (!is_vague || (word == words.rbegin() && text.ends_with("/" + *word)))) return unit;
  }
  return nullptr;
}

std::string without_spaces(std::string_view text) {
  std::string plain = lower_case(text);
  std::erase(plain, ' ');
  return plain;
}

}  // namespace

const TableUnit* find_unit(std::string_view text) {
  static const std::map<std::string, const TableUnit*> kBySpelling = units_by_spelling();
  text = trimmed(text);
  if (text.size() > 2 && (text[0] == '(' || text[0] == '[')) text = trimmed(text.substr(1, text.size() - 2));
  if (text.starts_with('-')) text.remove_prefix(1);  // Standards write "9.5-mm".
  if (text.ends_with('.')) text.remove_suffix(1);
  std::string spelling(text);
  std::erase(spelling, ' ');  // as in "N / mm2"
  if (spelling == kMillinewton.symbol) return &kMillinewton;
  const auto found = kBySpelling.find(lower_case(spelling));
  return found == kBySpelling.end() ? nullptr : found->second;
}

Heading::Heading(std::string text) : text_(std::move(text)), words_(words_of(text_)), unit_(unit_in(text_, words_)) {
  for (std::string& word : words_) word = lower_case(word);
}

bool Heading::says(std::initializer_list<std::string_view> words) const {
  return std::ranges::any_of(words, [&](std::string_view stem) {
    const bool any_start = stem.starts_with('*');
    const bool any_end = stem.ends_with('*');
    stem = stem.substr(any_start, stem.size() - any_start - any_end);
    return std::ranges::any_of(words_, [&](const std::string& word) {
      if (any_start) return any_end ? word.find(stem) != std::string::npos : word.ends_with(stem);
      return any_end ? word.starts_with(stem) : word == stem;
    });
  });
}

std::optional<std::size_t> column_named(std::span<const Heading> headings, std::string_view name) {
  const std::string wanted = without_spaces(name);
  for (const bool whole : {true, false}) {
    std::vector<std::size_t> found;
    for (std::size_t column = 0; column < headings.size(); ++column) {
      const std::string text = without_spaces(headings[column].text());
      if (wanted == (whole ? text : text.substr(0, text.find_last_of("([")))) found.push_back(column);
    }
    if (!found.empty()) return found.size() == 1 ? std::optional(found[0]) : std::nullopt;
  }
  const double number = parse_number(wanted).value_or(0);
  if (number < 1 || number > static_cast<double>(headings.size()) || number != std::floor(number)) return std::nullopt;
  return static_cast<std::size_t>(number) - 1;
}

std::string column_label(std::span<const Heading> headings, std::size_t column) {
  const std::string& text = headings[column].text();
  return text.empty() ? fmt::format("column {}", column + 1) : fmt::format("\"{:.60}\" (column {})", text, column + 1);
}

std::string column_labels(std::span<const Heading> headings, std::span<const std::size_t> columns) {
  constexpr std::size_t kMostNamed = 12;
  std::string labels;
  for (const std::size_t column : columns.first(std::min(columns.size(), kMostNamed))) {
    labels += (labels.empty() ? "" : ", ") + column_label(headings, column);
  }
  return columns.size() > kMostNamed ? fmt::format("{} and {} more", labels, columns.size() - kMostNamed) : labels;
}

}  // namespace ldpm
