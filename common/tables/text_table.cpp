#include "common/tables/text_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "common/garbled_text.h"
#include "common/input_error.h"
#include "common/tables/workbook.h"
#include "common/text.h"

namespace ldpm {
namespace {

// The comma comes after the others since it may be a decimal mark, and spaces are the last resort.
constexpr std::array kDelimiters = {';', '\t', '|', ',', ' '};

// Only a quote that opens a cell and closes it too is one; any other is a mark for inches. The cell may hold lines.
std::optional<std::string> take_quoted(std::string_view& text, char delimiter) {
  if (!text.starts_with('"')) return std::nullopt;
  std::string cell;
  for (std::size_t i = 1; i < std::min(text.size(), kLongestQuotedCell); ++i) {
    if (text[i] != '"' || text.substr(i + 1).starts_with('"')) {
      cell += text[i] == '\n' ? ' ' : text[i];
      i += text[i] == '"';
      continue;
    }
    const std::size_t end = delimiter == ' ' ? i + 1 : std::min(text.size(), text.find_first_not_of(' ', i + 1));
    if (end < text.size() && text[end] != delimiter && text[end] != '\n') break;
    text.remove_prefix(end);
    return cell;
  }
  return std::nullopt;
}

// Whether a space between the two is inside a cell, as in "No. 4", "1 1/2", "20 mm" and "Load (kN)".
bool belong_together(const TableCell& left, const TableCell& right) {
  if (left.text.size() > 100 || (left.number && right.number)) return false;
  if (left.text == "%" || (left.is_words() && left.text.find_first_of("([") == kNone &&
                           find_unit(left.text) == nullptr && right.text.find_first_of("([") == 0 && !right.number)) {
    return true;
  }
  return TableCell(left.text + " " + right.text).is_value();
}

// `text` starts at a line, and is left at the next.
std::vector<TableCell> take_cells(std::string_view& text, char delimiter) {
  const std::string_view line = trimmed(text.substr(0, text.find('\n')));
  // Headings that are aligned with spaces may have single ones inside them.
  const bool is_aligned = delimiter == ' ' && line.find("  ") != kNone;
  const std::string_view blanks = delimiter == ' ' ? " \t" : " ";
  const std::string ends = {delimiter, '\n', delimiter == ' ' ? '\t' : '\n'};
  std::vector<TableCell> cells;
  for (bool more = true; more;) {
    const std::size_t gap = std::min(text.size(), text.find_first_not_of(blanks));
    text.remove_prefix(gap);
    const std::optional<std::string> quoted = take_quoted(text, delimiter);
    const std::size_t end = std::min(text.size(), text.find_first_of(ends));
    TableCell cell(quoted ? std::string_view(*quoted) : text.substr(0, end));
    more = end < text.size() && text[end] != '\n';
    text.remove_prefix(std::min(text.size(), end + 1));
    const bool may_join = delimiter == ' ' && gap == 0 && !quoted && !cells.empty() && !cell.text.empty();
    if (may_join && (belong_together(cells.back(), cell) ||
                     (is_aligned && cells.back().text.size() < 100 && cells.back().is_words() && cell.is_words()))) {
      cells.back() = TableCell(cells.back().text + " " + cell.text);
    } else if (cells.size() <= kMaxTableColumns || (cells.back().text.empty() && !cell.text.empty())) {
      cells.push_back(std::move(cell));
    }
  }
  while (!cells.empty() && cells.back().text.empty()) cells.pop_back();
  cells.shrink_to_fit();
  return cells;
}

// Stops once it has more than `most_cells`.
std::vector<TableRow> rows_of(std::string_view text, char delimiter, std::size_t most_cells) {
  std::vector<TableRow> rows;
  std::size_t cells = 0;
  for (unsigned line = 1; !text.empty() && cells <= most_cells;) {
    if (text[0] == '\n') {
      text.remove_prefix(1);
      ++line;
      continue;
    }
    const std::string_view start = text;
    TableRow row{line, text.starts_with("# ")};
    if (row.is_comment) text.remove_prefix(2);
    row.cells = take_cells(text, delimiter);
    line += std::ranges::count(start.substr(0, start.size() - text.size()), '\n');
    cells += row.cells.size();
    if (!row.cells.empty()) rows.push_back(std::move(row));
  }
  return rows;
}

char delimiter_of(std::string_view text) {
  constexpr std::size_t kSampleCells = 50'000;
  std::array<std::size_t, kDelimiters.size()> hits{};
  std::size_t spaced_commas = 0;
  for (std::size_t i = 0; i < hits.size(); ++i) {
    for (const TableRow& row : rows_of(text.substr(0, 3 * kSampleCells), kDelimiters[i], kSampleCells)) {
      if (row.values() < 2) continue;
      ++hits[i];
      const auto has_comma = [](const TableCell& cell) { return cell.decimal_mark == ','; };
      spaced_commas += kDelimiters[i] == ' ' && row.cells_of_words() == 0 && std::ranges::any_of(row.cells, has_comma);
    }
  }
  const std::size_t most = std::ranges::max(hits);
  for (std::size_t i = 0; i < hits.size(); ++i) {
    // "0,5 1,5" falls into numbers at its commas too.
    if (kDelimiters[i] == ',' && 2 * spaced_commas > hits[i]) continue;
    if (hits[i] >= 2 && 2 * hits[i] > most) return kDelimiters[i];
  }
  return 0;
}

// Excel may put a line "sep=;" first, which shows the delimiter just as well.
constexpr std::string_view kDelimiterHint = "sep=";

char delimiter_of_heading(std::string_view text) {
  for (const std::string_view line : split(text, '\n')) {
    if (trimmed(line).empty() || line.starts_with("# ")) continue;
    const std::size_t first = line.find_first_of(";\t,");
    return first == kNone ? ';' : line[first];  // In a single column, a comma is a decimal mark.
  }
  return 0;
}

// The sheets stand one below another, as the blocks of a text file do. Their lines count on.
TextTable table_of_sheets(std::vector<Worksheet> sheets, const std::string& file, bool needs_one) {
  std::vector<std::string> names;
  TextTable table{.delimiter = ';'};
  for (Worksheet& sheet : sheets) {
    const unsigned above = table.rows.empty() ? 0 : table.rows.back().line;
    names.push_back(fmt::format("\"{:.40}\"{}", sheet.name, above > 0 ? fmt::format(" from line {}", above + 1) : ""));
    for (TableRow& row : sheet.rows) table.rows.emplace_back(std::move(row)).line += above;
  }
  if (sheets.size() == 1) return table;
  const std::string list = fmt::format("{:.400}", fmt::to_string(fmt::join(names, ", ")));
  if (needs_one) throw InputError::in_file(file, 0, "has several sheets (" + list + "); hide or remove all but one");
  table.warnings.push_back("the workbook's sheets are read one below another (" + list +
                           "); hide those that do not belong");
  return table;
}

TextTable read_table(std::string_view bytes, const std::string& file, char (*find_delimiter)(std::string_view)) {
  const auto too_large = [&](unsigned line, const std::string& limit) {
    return InputError::in_file(file, line, "is over the limit of " + limit + "; export fewer rows or columns");
  };
  if (bytes.size() > kMaxTableBytes) throw too_large(0, fmt::format("{} MiB", kMaxTableBytes >> 20));
  if (bytes.starts_with("PK\3\4"))
    return table_of_sheets(read_workbook(bytes, file), file, find_delimiter == delimiter_of_heading);
  if (bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError::in_file(file, 0, "is an old or a locked workbook; save it as .xlsx with no password, or as CSV");
  }
  const std::string text = with_plain_signs(decode_text(bytes, file));
  TextTable table{.delimiter = find_delimiter(text)};
  if (table.delimiter != 0) table.rows = rows_of(text, table.delimiter, kMaxTableCells);
  std::size_t cells = 0;
  for (const TableRow& row : table.rows) {
    if (row.cells.size() > kMaxTableColumns) throw too_large(row.line, fmt::format("{} columns", kMaxTableColumns));
    cells += row.cells.size();
  }
  if (cells > kMaxTableCells) throw too_large(0, fmt::format("{} cells", kMaxTableCells));
  if (const auto warning = garbled_text_warning(bytes, file)) table.warnings.push_back(*warning);
  return table;
}

}  // namespace

std::string with_plain_signs(std::string_view text) {
  constexpr std::pair<std::string_view, char> kSigns[] = {
      {"\u00A0", ' '}, {"\u2009", ' '}, {"\u202F", ' '}, {"\u3000", ' '}, {"（", '('}, {"）", ')'}, {"％", '%'},
      {"．", '.'},     {"－", '-'},     {"０", '0'},     {"１", '1'},     {"２", '2'}, {"３", '3'}, {"４", '4'},
      {"５", '5'},     {"６", '6'},     {"７", '7'},     {"８", '8'},     {"９", '9'}};
  std::string plain;
  while (!text.empty()) {
    const auto starts = [&](const auto& sign) { return text.starts_with(sign.first); };
    const auto* sign = (text[0] & 0x80) != 0 ? std::ranges::find_if(kSigns, starts) : std::end(kSigns);
    plain += sign == std::end(kSigns) ? text[0] : sign->second;
    text.remove_prefix(sign == std::end(kSigns) ? 1 : sign->first.size());
  }
  return plain;
}

const TableCell& TableRow::operator[](std::size_t column) const {
  static const TableCell kEmpty;
  return column < cells.size() ? cells[column] : kEmpty;
}

std::size_t TableRow::numbers() const {
  return std::ranges::count_if(cells, [](const TableCell& cell) { return cell.number.has_value(); });
}

std::size_t TableRow::values() const { return std::ranges::count_if(cells, &TableCell::is_value); }
std::size_t TableRow::cells_of_words() const { return std::ranges::count_if(cells, &TableCell::is_words); }

const TableCell& TableRow::label() const {
  return (*this)[std::ranges::find_if(cells, [](const TableCell& cell) { return !cell.text.empty(); }) - cells.begin()];
}

TextTable read_text_table(std::string_view bytes, const std::string& file) {
  return read_table(bytes, file, delimiter_of);
}

TextTable read_headed_table(std::string_view bytes, const std::string& file) {
  TextTable table = read_table(bytes, file, delimiter_of_heading);
  if (!table.rows.empty() && lower_case(table.rows[0][0].text) == kDelimiterHint) table.rows.erase(table.rows.begin());
  return table;
}

void settle_marks(std::span<TableRow> rows) {
  const auto vote = [](const TableCell& cell) { return cell.decimal_mark == '.' ? 1 : -1; };
  std::array<long, kMaxTableColumns> votes{};
  for (const TableRow& row : rows) {
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      if (row[column].decimal_mark != 0 && !row[column].has_two_readings) votes[column] += vote(row[column]);
    }
  }
  const long all_votes = std::reduce(votes.begin(), votes.end());
  for (TableRow& row : rows) {
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      TableCell& cell = row.cells[column];
      if (!cell.has_two_readings || !cell.number) continue;
      const bool is_grouped = vote(cell) * (votes[column] != 0 ? votes[column] : all_votes) < 0;
      if (is_grouped) cell.number = std::round(*cell.number * 1000);
      cell.has_two_readings = !is_grouped && votes[column] == 0;
    }
  }
}

}  // namespace ldpm
