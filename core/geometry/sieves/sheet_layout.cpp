#include "core/geometry/sieves/sheet_layout.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/inch_sizes.h"

namespace ldpm {
namespace {

using Rows = std::vector<TableRow>;

constexpr std::size_t kMaxRows = 1000;
constexpr std::size_t kMostHeadingRows = 3;

bool says_amount(const Heading& heading) { return says_passing(heading) || says_retained(heading); }
bool says_anything(const Heading& heading) {
  return says_amount(heading) || says_opening(heading) || says_sieve(heading) || heading.unit() != nullptr;
}

bool has_heading(const TableRow& row, bool (*says)(const Heading&)) {
  return row.values() == 0 && row.cells.size() >= 2 &&
         std::ranges::any_of(row.cells, [&](const TableCell& cell) { return says(Heading(cell.text.substr(0, 200))); });
}

// "# 4" is a sieve in a sheet of US sieves, and a row that was commented out in any other.
void set_comments_aside(Rows& rows, SheetLayout& sheet) {
  const auto is_us_name = [](const TableCell& cell) {
    return cell.number ? cell.unit == find_unit("in") : cell.is_value();
  };
  const auto may_be_name = [](const TableRow& row) {
    return row.is_comment && numbered_sieve(row[0].number.value_or(0));
  };
  const bool is_us = std::ranges::any_of(rows, [&](const TableRow& row) { return is_us_name(row[0]); }) ||
                     std::ranges::none_of(rows, [](const TableRow& row) { return !row.is_comment && row[0].number; });
  for (std::size_t i = 0; i < rows.size(); ++i) {
    TableRow& row = rows[i];
    if (is_us && may_be_name(row)) {
      row.cells[0] = TableCell("#" + row[0].text);
      row.is_comment = false;
    }
    // Plotting programs want the headings as a comment.
    const std::size_t values_below = i + 1 < rows.size() ? rows[i + 1].values() : 0;
    if (row.cells.size() == values_below && has_heading(row, says_amount)) row.is_comment = false;
    if (row.is_comment) sheet.rows_above.push_back(row);
  }
  std::erase_if(rows, [](const TableRow& row) { return row.is_comment; });
}

// The rows that name the amounts and have sieves below them.
std::vector<std::size_t> heading_rows(const Rows& rows) {
  std::vector<std::size_t> found;
  std::size_t sieves_below = 0;
  for (std::size_t i = rows.size(); i-- > 0;) {
    sieves_below += rows[i].values() >= 2;
    if (!has_heading(rows[i], says_amount)) continue;
    if (sieves_below >= 2) found.insert(found.begin(), i);
    sieves_below = 0;
  }
  return found;
}

// Whether `row` is the upper part of the headings in `below`, and not a title such as "Sample mass, 2 kg dry".
bool heads(const TableRow& row, const TableRow& below) {
  const bool is_complete = has_heading(below, says_amount) && has_heading(below, says_sieve);
  return has_heading(row, is_complete ? says_amount : says_anything) && !row[0].text.ends_with(':');
}

// Units, or the names of samples under a merged cell.
bool goes_on_heading(const TableRow& row) {
  return has_heading(row, says_anything) || (row.values() == 0 && row[0].text.empty() && row.cells_of_words() >= 2);
}

// The first row of the headings, and the first row after them.
std::pair<std::size_t, std::size_t> find_headings(const Rows& rows, const SheetLayout& sheet) {
  const std::vector<std::size_t> found = heading_rows(rows);
  std::size_t end = 0;
  if (found.empty()) {
    while (end + 1 < rows.size() && rows[end].values() < 2) ++end;
    // A row that starts with a number is no title, but a sieve with a slip in it.
    while (end > 0 && rows[end - 1][0].is_value()) --end;
    if (end == 0 || rows[end - 1].cells.size() < 2 || rows[end - 1].values() > 0) return {end, end};
  } else {
    for (end = found[0] + 1; end < found[0] + kMostHeadingRows && goes_on_heading(rows[end]);) ++end;
  }
  for (const std::size_t other : found) {
    if (std::ranges::equal(rows[other].cells, rows[found[0]].cells, {}, &TableCell::text, &TableCell::text)) continue;
    throw sheet.fault(rows[other].line, "a second table starts here; keep one grading, that of all the aggregate");
  }
  std::size_t first = found.empty() ? end - 1 : found[0];
  while (first > 0 && end - first < kMostHeadingRows && heads(rows[first - 1], rows[first])) --first;
  return {first, end};
}

// Whether the sieves run along a row, and the amounts along others, each behind its name.
bool runs_across(const Rows& rows) {
  constexpr std::size_t kFewestSieves = 3;
  std::size_t filled = 0;
  std::size_t named = 0;
  std::size_t fewest = kMaxTableColumns;
  bool names_sieves = false;
  bool names_amounts = false;
  for (const TableRow& row : rows) {
    if (row.values() < kFewestSieves) continue;
    ++filled;
    fewest = std::min(fewest, row.values());
    if (row[0].is_value()) continue;
    ++named;
    const Heading name(row.label().text.substr(0, 200));
    names_amounts |= says_amount(name);
    names_sieves |= !says_amount(name) && (says_sieve(name) || says_opening(name) || name.has_unit(TableUnit::kLength));
  }
  // With no names, three sieves across would look like two rows that decimal commas have split.
  const bool is_bare_pair = filled == 2 && rows.size() == 2 && fewest > kFewestSieves + 1;
  return is_bare_pair ||
         (filled >= 2 && named == filled && (names_sieves || names_amounts) && heading_rows(rows).empty());
}

// The rows of such a sheet as columns. Titles and footers are set aside.
Rows turned(const Rows& rows, SheetLayout& sheet) {
  Rows columns;
  std::size_t width = 0;
  const std::size_t most = std::ranges::max_element(rows, {}, &TableRow::values)->values();
  for (const TableRow& row : rows) {
    const bool is_filled = 2 * row.values() > most;
    (is_filled ? columns : sheet.rows_above).push_back(row);
    if (is_filled) width = std::max(width, row.cells.size());
  }
  Rows result;
  for (std::size_t i = 0; i < width; ++i) {
    TableRow row{columns[0].line};
    for (const TableRow& column : columns) row.cells.push_back(column[i]);
    while (!row.cells.empty() && row.cells.back().text.empty()) row.cells.pop_back();
    if (!row.cells.empty()) result.push_back(std::move(row));
  }
  return result;
}

std::vector<Heading> joined_headings(std::span<const TableRow> rows, std::size_t width) {
  std::vector<Heading> headings;
  for (std::size_t column = 0; column < width; ++column) {
    std::string text;
    for (auto row = rows.rbegin(); row != rows.rend(); ++row) {
      // A merged cell is saved in its first column alone.
      std::size_t source = column;
      const bool needs_more = !text.empty() && !says_amount(Heading(text));
      while (needs_more && source > 0 && (*row)[source].text.empty()) --source;
      const std::string& part = (*row)[source].text;
      if (part.empty() || (source == 0 && column > 0 && !says_amount(Heading(part.substr(0, 200))))) continue;
      const bool is_bare_unit = find_unit(part) != nullptr && part.size() <= 3 && part[0] != '(' && part[0] != '[';
      text = is_bare_unit && text.empty() ? fmt::format("({})", part)
                                          : fmt::format("{:.200}{}{}", part, text.empty() ? "" : " ", text);
    }
    headings.emplace_back(std::move(text));
  }
  return headings;
}

}  // namespace

bool says_passing(const Heading& heading) {
  return heading.says({"pass*", "*passing", "finer", "*durchg*", "pasa*", "tamisat*", "doorval", "Проход*", "проход*"});
}
bool says_retained(const Heading& heading) {
  return heading.says(
      {"*retain*", "ret", "retd", "reten*", "retid*", "*ckst*", "refus", "trattenut*", "coarser", "residue"});
}
bool says_opening(const Heading& heading) {
  return heading.says({"size*", "opening*", "aperture*", "diam*", "*weite", "korngr*", "ouverture", "abertura"});
}
bool says_sieve(const Heading& heading) {
  return heading.says({"sieve*", "*sieb", "siebe", "tamis", "tamiz", "setaccio", "mesh", "screen"});
}

std::vector<std::size_t> SheetLayout::filled_columns() const {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < headings.size(); ++column) {
    const auto has_value = [&](const TableRow& row) { return row[column].is_value(); };
    if (std::ranges::count_if(rows, has_value) >= 2) columns.push_back(column);
  }
  return columns;
}

SheetLayout layout_of(TextTable table, const std::string& file) {
  SheetLayout sheet{file};
  Rows& rows = table.rows;
  if (rows.size() <= kMaxRows) set_comments_aside(rows, sheet);
  if (rows.size() <= kMaxTableColumns && runs_across(rows)) rows = turned(rows, sheet);
  if (rows.size() < 2 || rows.size() > kMaxRows) {
    throw sheet.fault(0, fmt::format("needs 2 to {} rows, each with a size and the share that passes it", kMaxRows));
  }
  const auto [first, end] = find_headings(rows, sheet);
  std::span<const TableRow> heading_rows(rows.data() + first, end - first);
  sheet.heading_line = rows[first].line;
  sheet.rows_above.insert(sheet.rows_above.end(), rows.data(), rows.data() + first);
  sheet.rows.assign(rows.data() + end, rows.data() + rows.size());
  settle_marks(sheet.rows);

  std::size_t width = sheet.rows[0].cells.size();
  for (const TableRow& row : heading_rows) {
    if (table.delimiter != ' ' || row.cells.size() == sheet.rows[0].cells.size()) {
      width = std::max(width, row.cells.size());
    } else if (has_heading(row, says_anything)) {
      throw sheet.fault(row.line, "the headings do not line up with the numbers; part the columns with commas or tabs");
    } else {
      heading_rows = {};
    }
  }
  for (const TableRow& row : sheet.rows) {
    if (row.numbers() <= width || !row.label().is_value()) continue;
    throw sheet.fault(row.line,
                      "has more cells than the first row; with decimal commas, part the columns with semicolons");
  }
  sheet.headings = joined_headings(heading_rows, width);
  return sheet;
}

}  // namespace ldpm
