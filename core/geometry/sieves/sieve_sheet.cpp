#include "core/geometry/sieves/sieve_sheet.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "common/ambiguous_input.h"
#include "common/tables/readings.h"
#include "core/geometry/sieves/sheet_amounts.h"

namespace ldpm {
namespace {

using enum SieveAmounts;

// Whole percentages, added up, stray this far from the masses.
constexpr double kRounding = 0.015;
// Fines that were washed out part the shares passing from the masses retained by a few percent.
constexpr double kWashing = 0.06;

// The limits of a specification, and masses that include the sieve's own.
bool is_no_result(const Heading& heading) {
  return heading.says({"spec",    "specs", "specif*", "limit*",  "min",    "max",   "minimum",
                       "maximum", "lower", "upper",   "requir*", "target", "soll*", "grenz*",
                       "+",       "plus",  "gross",   "tare",    "empty",  "brutto"}) ||
         (says_sieve(heading) && heading.says({"with", "and", "incl*", "mit"}));
}

[[noreturn]] void refuse_rivals(const SheetLayout& sheet, const Columns& rivals, const char* what, const char* key) {
  constexpr std::size_t kMostChoices = 12;
  std::vector<Choice> choices;
  for (const std::size_t column : std::span(rivals).first(std::min(rivals.size(), kMostChoices)))
    choices.push_back({sheet.label(column), {{fmt::format("mix.{}", key), fmt::format("\"{}\"", column + 1)}}});
  const std::string why = fmt::format("several columns could hold the {}: {}; choose one with mix.{}", what,
                                      column_labels(sheet.headings, rivals), key);
  throw AmbiguousInput(sheet.fault(sheet.heading_line, why), std::move(choices));
}

[[noreturn]] void refuse_unclear(const SheetLayout& sheet) {
  throw sheet.fault(sheet.heading_line,
                    fmt::format("it is not clear which columns hold the curve, among {}; give each sieve a row under "
                                "\"size\" and \"passing\", or set mix.sieve_size_column and mix.sieve_column. With "
                                "decimal commas, part the columns with semicolons",
                                column_labels(sheet.headings, sheet.filled_columns())));
}

std::optional<std::size_t> named_column(const SheetLayout& sheet, const std::string& name, const char* key) {
  if (name.empty()) return std::nullopt;
  if (const auto column = column_named(sheet.headings, name)) return column;
  throw InputError::at_key(key, fmt::format("names no single column of {}; give a heading or a number among {}",
                                            sheet.file, column_labels(sheet.headings, sheet.filled_columns())));
}

// The columns whose headings make them the likeliest to hold the amounts.
Columns amount_columns(const SheetLayout& sheet, const Columns& columns, SieveAmounts wanted) {
  const Columns results = those(columns, [&](std::size_t i) { return !is_no_result(sheet.headings[i]); });
  const auto of_kind = [&](auto test) {
    return those(columns.size() > 2 ? results : columns,
                 [&](std::size_t i) { return test(amounts_in(sheet.headings[i])); });
  };
  if (wanted != kUnknown) {
    const Columns found = of_kind([&](SieveAmounts kind) { return kind == wanted; });
    if (!found.empty() || columns.size() > 2) return found;
  }
  const Columns passing = of_kind([](SieveAmounts kind) { return kind == kPassing; });
  const Columns shares = those(passing, [&](std::size_t i) { return !sheet.headings[i].has_unit(TableUnit::kMass); });
  if (!shares.empty()) return shares;
  const Columns retained = of_kind([](SieveAmounts kind) { return kind == kRetained || kind == kCumulativeRetained; });
  return retained.empty() ? passing : retained;
}

// Openings with a unit come before sizes without one, and those before names.
Columns size_columns(const SheetLayout& sheet, const Columns& columns) {
  const auto rank = [&](std::size_t column) {
    const Heading& heading = sheet.headings[column];
    const auto any_cell = [&](auto test) {
      return std::ranges::any_of(sheet.rows, [&](const TableRow& row) { return test(row[column]); });
    };
    if (amounts_in(heading) != kUnknown || heading.has_unit(TableUnit::kMass) ||
        heading.has_unit(TableUnit::kPercent) || heading.says({"mass", "weight", "wt", "empty", "tare"})) {
      return 0;
    }
    if (any_cell([](const TableCell& cell) { return !cell.number && cell.is_value(); })) return 2;
    const auto is_length = [](const TableCell& cell) { return cell.unit && cell.unit->kind == TableUnit::kLength; };
    if (heading.has_unit(TableUnit::kLength) || any_cell(is_length)) return 4;
    return says_opening(heading) ? 3 : says_sieve(heading) ? 1 : 0;
  };
  int best = 1;
  for (const std::size_t column : columns) best = std::max(best, rank(column));
  return those(columns, [&](std::size_t column) { return rank(column) == best; });
}

// Rivals may only be the same sieves in other units.
Openings agreed_openings(const SheetLayout& sheet, const Columns& rivals, bool of_retained) {
  const auto gaps = [](const Openings& some) { return std::ranges::count(some.sizes, std::optional<double>()); };
  Openings best = openings_in(sheet, rivals[0], of_retained);
  for (const std::size_t column : std::span(rivals).subspan(1)) {
    Openings other = openings_in(sheet, column, of_retained);
    for (std::size_t i = 0; i < sheet.rows.size(); ++i) {
      if (!best.sizes[i] || !other.sizes[i] || std::abs(*best.sizes[i] - *other.sizes[i]) <= 0.05 * *best.sizes[i])
        continue;
      refuse_rivals(sheet, rivals, "openings", "sieve_size_column");
    }
    if (gaps(other) < gaps(best)) best = std::move(other);
  }
  return best;
}

// The most by which two curves differ at a sieve that both have.
double gap_between(const std::vector<Sieve>& curve, const std::vector<Sieve>& other) {
  double gap = 0;
  for (const Sieve& sieve : curve) {
    const auto same = std::ranges::find(other, sieve.size, &Sieve::size);
    if (same != other.end()) gap = std::max(gap, std::abs(same->passing - sieve.passing));
  }
  return gap;
}

std::optional<std::vector<Sieve>> curve_if_any(const SheetLayout& sheet, const Openings& openings, std::size_t column,
                                               SieveAmounts kind = kUnknown) {
  try {
    return curve_in(sheet, openings, column, kind).sieves;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

// Rivals may only be one grading in several forms, such as grams and percent. Two under one heading are two samples.
std::size_t agreed_column(const SheetLayout& sheet, const Openings& openings, const Columns& rivals) {
  const Columns usable = those(rivals, [&](std::size_t column) { return !lacks_pan(sheet, openings, column); });
  if (usable.size() < 2) return usable.empty() ? rivals[0] : usable[0];
  const auto first = curve_if_any(sheet, openings, usable[0]);
  for (const std::size_t column : std::span(usable).subspan(1)) {
    const Heading& a = sheet.headings[usable[0]];
    const Heading& b = sheet.headings[column];
    const bool same_form = a.unit() == b.unit() && amounts_in(a) == amounts_in(b);
    const auto other = curve_if_any(sheet, openings, column);
    if (!first || !other || gap_between(*first, *other) > (same_form ? 0 : kRounding) ||
        (same_form && first->size() != other->size())) {
      refuse_rivals(sheet, usable, "amounts", "sieve_column");
    }
  }
  return usable[0];
}

// Without headings the sizes come first, unless only the first column ends at 100 or 1.
bool are_swapped(const SheetLayout& sheet, const Columns& pair) {
  const auto ends_whole = [&](std::size_t column) {
    double top = 0;
    for (const TableRow& row : sheet.rows) top = std::max(top, row[column].number.value_or(0));
    return top == 100 || top == 1;
  };
  return ends_whole(pair[0]) && !ends_whole(pair[1]);
}

// The candidates for the sizes and for the amounts; neither is empty.
std::pair<Columns, Columns> candidates_in(const SheetLayout& sheet, const SieveColumns& named) {
  const auto size = named_column(sheet, named.sizes, "mix.sieve_size_column");
  const auto amount = named_column(sheet, named.amounts, "mix.sieve_column");
  if (size && size == amount) throw InputError::at_key("mix.sieve_column", "is the column of the sizes; name another");
  const Columns filled = sheet.filled_columns();
  Columns amounts = amount ? Columns{*amount} : amount_columns(sheet, filled, named.kind);
  if (size) std::erase(amounts, *size);
  Columns rest = those(filled, [&](std::size_t i) { return i != size && std::ranges::count(amounts, i) == 0; });
  Columns sizes = size ? Columns{*size} : size_columns(sheet, rest);
  if (sizes.empty() && amounts.empty() && rest.size() == 2) {
    if (are_swapped(sheet, rest)) std::swap(rest[0], rest[1]);
    return {{rest[0]}, {rest[1]}};
  }
  std::erase_if(rest, [&](std::size_t i) {
    return std::ranges::count(sizes, i) > 0 || (sizes.empty() && amounts_in(sheet.headings[i]) != kUnknown);
  });
  if (sizes.empty() == amounts.empty() ? sizes.empty() : rest.empty()) refuse_unclear(sheet);
  if (sizes.empty() && rest.size() > 1) refuse_rivals(sheet, rest, "openings", "sieve_size_column");
  if (amounts.empty() && rest.size() > 1) refuse_rivals(sheet, rest, "amounts", "sieve_column");
  return {sizes.empty() ? rest : sizes, amounts.empty() ? rest : amounts};
}

void describe_the_rest(const SheetLayout& sheet, const Openings& openings, std::size_t column, SieveReading& reading) {
  reading.notes.insert(
      reading.notes.begin(),
      fmt::format("{} has the {}", sheet.label(openings.column),
                  openings.has_names ? "names of the sieves, whose openings are those of ASTM E11" : "openings"));
  const Columns others =
      those(sheet.filled_columns(), [&](std::size_t i) { return i != column && i != openings.column; });
  if (!others.empty()) reading.notes.push_back("columns passed over: " + column_labels(sheet.headings, others));
  std::vector<unsigned> lines;
  for (const TableRow& row : sheet.rows_above) {
    if (row.values() > 0) lines.push_back(row.line);
  }
  if (!lines.empty()) {
    reading.notes.push_back(fmt::format("passed over as a title or a comment: line {}", fmt::join(lines, ", ")));
  }
}

// A sheet that contradicts itself, or has a second sample under one merged heading, gives no one curve.
void refuse_contradictions(const SheetLayout& sheet, const Openings& openings, std::size_t column,
                           const std::vector<Sieve>& curve) {
  for (const std::size_t other : sheet.filled_columns()) {
    const Heading& heading = sheet.headings[other];
    const bool is_merged = other == column + 1 && heading.text().empty();
    if (other == column || other == openings.column || is_no_result(heading)) continue;
    if (amounts_in(heading) == kUnknown && !is_merged) continue;
    const auto rival = curve_if_any(sheet, openings, other, is_merged ? amounts_in(sheet.headings[column]) : kUnknown);
    if (!rival || gap_between(curve, *rival) <= (is_merged ? kRounding : kWashing)) continue;
    refuse_rivals(sheet, {std::min(column, other), std::max(column, other)}, "amounts, and they disagree",
                  "sieve_column");
  }
}

SieveReading reading_of(std::string_view bytes, const std::string& file, const SieveColumns& named) {
  TextTable table = read_text_table(bytes, file);
  const std::vector<std::string> warnings = std::move(table.warnings);
  const SheetLayout sheet = layout_of(std::move(table), file);
  const auto [sizes, amounts] = candidates_in(sheet, named);
  const SieveAmounts kind = named.kind != kUnknown ? named.kind : amounts_in(sheet.headings[amounts[0]]);
  const Openings openings = agreed_openings(sheet, sizes, kind == kRetained || kind == kCumulativeRetained);
  const std::size_t column = agreed_column(sheet, openings, amounts);
  SieveReading reading = curve_in(sheet, openings, column, named.kind);
  if (named.amounts.empty() && named.kind == kUnknown) refuse_contradictions(sheet, openings, column, reading.sieves);
  describe_the_rest(sheet, openings, column, reading);
  reading.warnings.insert(reading.warnings.end(), warnings.begin(), warnings.end());
  return reading;
}

}  // namespace

SieveReading read_sieve_sheet(std::string_view bytes, const std::string& file, const SieveColumns& named) {
  try {
    return reading_of(bytes, file, named);
  } catch (InputError& error) {
    if (error.key.empty()) error.key = "mix.sieve_file";
    throw;
  }
}

}  // namespace ldpm
