#include "core/geometry/loose_table.h"

#include <algorithm>

#include "common/text.h"

namespace ldpm {
namespace {

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  std::string result;
  std::size_t done = 0;
  for (std::size_t at = 0; (at = text.find(from, done)) != std::string::npos; done = at + from.size()) {
    result.append(text, done, at - done).append(to);
  }
  text = result.append(text, done);
}

TableCell cell_of(std::string_view text) {
  TableCell cell{std::string(trimmed(text))};
  std::string digits = cell.text;
  for (const std::string_view unit : {"%", "mm", "µm", "in"}) {
    if (!digits.ends_with(unit)) continue;
    cell.unit = unit;
    digits.resize(digits.size() - unit.size());
    break;
  }
  std::ranges::replace(digits, ',', '.');
  cell.number = parse_number(trimmed(digits));
  return cell;
}

std::vector<TableCell> split(std::string_view line, char delimiter) {
  std::vector<TableCell> cells;
  std::string text;
  bool quoted = false;
  for (const char letter : line) {
    if (letter == '"') {
      quoted = !quoted;
    } else if (letter != delimiter || quoted) {
      text += letter;
    } else if (delimiter != ' ' || !text.empty()) {
      cells.push_back(cell_of(text));
      text.clear();
    }
  }
  cells.push_back(cell_of(text));
  while (!cells.empty() && cells.back().text.empty()) cells.pop_back();
  return cells;
}

std::vector<TableRow> rows_of(std::string_view text, char delimiter) {
  std::vector<TableRow> rows;
  for (unsigned line = 1; !text.empty(); ++line) {
    const std::string_view content = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), content.size() + 1));
    TableRow row{line, split(content, delimiter)};
    if (!row.cells.empty() && !content.starts_with("# ")) rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace

bool TableCell::mentions(std::initializer_list<std::string_view> words) const {
  return std::ranges::any_of(words, [&](std::string_view word) { return text.find(word) != std::string::npos; });
}

std::size_t TableRow::numbers() const {
  return std::ranges::count_if(cells, [](const TableCell& cell) { return cell.number.has_value(); });
}

const TableCell& TableRow::operator[](std::size_t column) const {
  static const TableCell empty;
  return column < cells.size() ? cells[column] : empty;
}

std::vector<TableRow> parse_loose_table(std::string_view text) {
  std::string plain = lower_case(text);
  for (const std::string_view space : {"\u00A0", "\u202F"}) replace_all(plain, space, " ");
  for (const std::string_view micro : {"\u03BCm", "\u039Cm"}) replace_all(plain, micro, "µm");
  for (const char delimiter : {';', '\t', '|', ',', ' '}) {
    std::vector<TableRow> rows = rows_of(plain, delimiter);
    if (std::ranges::count_if(rows, [](const TableRow& row) { return row.numbers() >= 2; }) >= 2) return rows;
  }
  return {};
}

}  // namespace ldpm
