#include "core/geometry/sieves/sheet_openings.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/inch_sizes.h"

namespace ldpm {
namespace {

bool is_metric(const TableUnit* unit) {
  return unit != nullptr && unit->kind == TableUnit::kLength && unit->symbol != "in";
}

// Of "No. 4 (4.75 mm)", the part that has the opening.
TableCell sieve_in(const TableCell& cell) {
  const std::string_view text = cell.text;
  const std::size_t open = text.find_first_of("([");
  if (cell.number || open == std::string_view::npos || !cell.is_value()) return cell;
  const TableCell inside(text.substr(open + 1, text.find_first_of(")]", open) - open - 1));
  const TableCell outside(text.substr(0, open));
  const bool prefers_inside = !outside.number || (!is_metric(outside.unit) && is_metric(inside.unit));
  return prefers_inside && inside.number && is_metric(inside.unit) ? inside : outside;
}

bool is_name(const TableCell& sieve) { return !sieve.number && sieve.is_value(); }

bool is_pan(const TableRow& row, std::size_t column) {
  if (row[column].is_value()) return false;
  const auto says_pan = [](const TableCell& cell) {
    const Heading words(cell.text.substr(0, 200));
    return cell.text.starts_with('<') || (cell.text.starts_with('-') && sieve_number_in(cell.text.substr(1))) ||
           (words.says({"pan", "bottom", "base", "receiver", "*schale", "*boden", "fond*", "minus", "p"}) &&
            !words.says({"total", "sum", "empty", "tare", "weight", "mass"}));
  };
  return says_pan(row[column]) || says_pan(row.label());
}

// Whether bare numbers are those of US sieves: 4, 8, 16, 30. These rise down a stack, where openings fall.
bool counts_meshes(const SheetLayout& sheet, std::size_t column, bool of_retained) {
  const Heading& heading = sheet.headings[column];
  std::vector<double> numbers;
  for (const TableRow& row : sheet.rows) {
    if (numbers.empty() && is_pan(row, column)) return false;
    if (!row[column].number) continue;
    if (row[column].unit != nullptr || !numbered_sieve(*row[column].number)) return false;
    numbers.push_back(*row[column].number);
  }
  if (heading.unit() != nullptr || numbers.size() < 2) return false;
  if (heading.says({"mesh"}) && !says_opening(heading)) return true;
  return std::ranges::is_sorted(numbers) &&
         (heading.says({"no", "number", "#", "astm", "us"}) || (of_retained && numbers.back() >= 100));
}

// Nothing if ASTM E11 has no such sieve.
std::optional<double> standard_opening(const TableCell& sieve, bool in_inches) {
  if (const auto number = sieve_number_in(sieve.text)) return numbered_sieve(*number);
  std::string_view text = sieve.text;
  const double inches = sieve.number ? *sieve.number : take_fraction(text).value_or(0);
  if (!sieve.number && is_metric(find_unit(text))) return inches * find_unit(text)->factor;
  // "1, 3/4, 3/8, 4, 8" goes from inches to numbers.
  const bool is_bare = sieve.number && sieve.unit == nullptr;
  if (is_bare && inches >= 4) return numbered_sieve(inches);
  if (is_bare && !in_inches) return inches >= 1 ? inch_sieve(inches) : std::nullopt;
  return inch_sieve(inches).value_or(inches * 25.4);
}

// "4.75, 2.36, 1.18, 600, 300" goes from mm to µm without a word.
void refuse_jumps(const SheetLayout& sheet, const Openings& openings) {
  double before = 0;
  bool falls = false;
  for (std::size_t i = 0; i < sheet.rows.size(); ++i) {
    const double size = openings.sizes[i].value_or(0);
    if (size <= 0) continue;
    if (falls && size > 50 * before && size >= 150) {
      throw sheet.fault(sheet.rows[i].line,
                        fmt::format("a sieve of {:g} mm follows one of {:g} mm; if it is in µm, write \"{:g} µm\"",
                                    size, before, size));
    }
    falls = size < before;
    before = size;
  }
}

}  // namespace

Openings openings_in(const SheetLayout& sheet, std::size_t column, bool of_retained) {
  const Heading& heading = sheet.headings[column];
  const TableUnit* column_unit = heading.has_unit(TableUnit::kLength) ? heading.unit() : nullptr;
  Openings openings{column};
  openings.has_names =
      counts_meshes(sheet, column, of_retained) ||
      std::ranges::any_of(sheet.rows, [&](const TableRow& row) { return is_name(sieve_in(row[column])); });
  if (openings.has_names && heading.says({"bs", "tyler"})) {
    throw sheet.fault(sheet.heading_line, "only the names of ASTM E11 sieves are known; give the openings in mm");
  }
  for (const TableRow& row : sheet.rows) {
    const TableCell sieve = sieve_in(row[column]);
    const TableUnit* unit = sieve.unit != nullptr ? sieve.unit : column_unit;
    std::optional<double>& size = openings.sizes.emplace_back();
    if (is_pan(row, column) || sieve.number == 0) {
      size = 0;
    } else if (is_name(sieve) || (sieve.number && openings.has_names && !is_metric(unit))) {
      size = standard_opening(sieve, unit != nullptr);
      if (size) continue;
      throw sheet.fault(row.line,
                        fmt::format("\"{:.40}\" is no sieve of ASTM E11; write its opening with a unit, as in "
                                    "4.75 mm",
                                    sieve.text));
    } else if (sieve.number && (unit == nullptr || unit->kind == TableUnit::kLength)) {
      const double factor = unit != nullptr ? unit->factor : 1;
      // No sieve is as fine as 4.750 µm.
      size = *sieve.number * factor * (sieve.has_two_readings && factor == 1e-3 && *sieve.number < 20 ? 1000 : 1);
    }
  }
  refuse_jumps(sheet, openings);
  return openings;
}

}  // namespace ldpm
