#include "common/tables/blocks.h"

#include <fmt/core.h>

#include <algorithm>

namespace ldpm {
namespace {

using Rows = std::span<const TableRow>;

constexpr std::size_t kMostHeadingRows = 4;

// The columns in which `row` has words and `reading` a number.
std::size_t words_over_numbers(const TableRow& row, const TableRow& reading) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < row.cells.size(); ++i) count += reading[i].number && !row[i].number && !row[i].is_blank();
  return count;
}

// Headings may be numbers too, such as the serial numbers of gauges.
bool is_reading(Rows rest) {
  if (rest[0].numbers() < 2 || rest[0].is_comment) return false;
  const Rows below = rest.subspan(1, std::min(rest.size() - 1, kMostHeadingRows));
  const auto next = std::ranges::find_if(below, [](const TableRow& row) { return row.numbers() >= 2; });
  return next == below.end() || words_over_numbers(rest[0], *next) < 2;
}

bool holds_units(const TableRow& row) {
  const auto is_unit = [](const TableCell& cell) {
    return find_unit(cell.text) != nullptr || cell.text.starts_with('(') || cell.text.starts_with('[');
  };
  return row.numbers() == 0 && 2 * static_cast<std::size_t>(std::ranges::count_if(row.cells, is_unit)) >=
                                   std::max<std::size_t>(1, row.cells_of_words());
}

// Such as the specimen's name over each of its columns.
bool repeats_one_name(const TableRow& row) {
  return std::ranges::all_of(row.cells, [&](const TableCell& cell) { return cell.text == row[0].text; });
}

// From the rows between two readings. Empty if they hold no headings.
std::vector<Heading> headings_in(Rows above, const TableRow& reading, bool is_spaced) {
  const TableRow* names = nullptr;
  const TableRow* units = nullptr;
  above = above.last(std::min(above.size(), kMostHeadingRows));
  for (auto row = above.rbegin(); row != above.rend() && names == nullptr; ++row) {
    if (is_spaced && row->cells.size() != reading.cells.size()) continue;
    if (units == nullptr && holds_units(*row)) {
      units = &*row;
    } else if (words_over_numbers(*row, reading) >= 2 && !repeats_one_name(*row)) {
      names = &*row;
    }
  }
  std::vector<Heading> headings;
  const TableRow none;
  const TableRow& name_row = names != nullptr ? *names : none;
  const TableRow& unit_row = units != nullptr ? *units : none;
  for (std::size_t i = 0; i < std::max(name_row.cells.size(), unit_row.cells.size()); ++i) {
    std::string text = fmt::format("{:.200}", name_row[i].text);
    const std::string& unit = unit_row[i].text;
    const bool is_bare = unit.find_first_of("([") != 0;
    if (!text.empty() && !unit.empty()) text += ' ';
    if (!unit.empty()) text += fmt::format("{}{:.40}{}", is_bare ? "(" : "", unit, is_bare ? ")" : "");
    headings.emplace_back(std::move(text));
  }
  return headings;
}

bool goes_on(const TableBlock& block, const std::vector<Heading>& headings, const TableRow& reading) {
  // A lone row above wider ones is a title with numbers in it.
  if (headings.empty()) {
    return block.rows.size() > 1 || !block.headings.empty() || block.rows[0].cells.size() == reading.cells.size();
  }
  if (!std::ranges::equal(block.headings, headings, {}, &Heading::text, &Heading::text)) return false;
  const std::size_t time = std::ranges::find_if(headings, says_time) - headings.begin();
  return time < headings.size() && reading[time].number > block.rows.back()[time].number;
}

// Words where the readings start with a number, or a summary's where they start with a date.
bool is_labelled(const TableRow& row, const TableBlock& block) {
  const TableCell& label = row.label();
  if (label.number || label.is_blank()) return false;
  const TableCell& first = block.rows[0][&label - row.cells.data()];
  if (first.number || first.text.empty()) return true;
  if (label.text == first.text || (label.text[0] >= '0' && label.text[0] <= '9')) return false;
  return Heading(label.text.substr(0, 200))
      .says({"*total", "sum", "summe", "mean", "average", "mittel*", "median", "max*", "min", "minimum", "std*"});
}

}  // namespace

bool says_time(const Heading& heading) {
  if (heading.says({"dat*", "tageszeit", "uhrzeit", "*stamp", "*stempel", "clock", "day", "d"})) return false;
  return heading.says({"time", "*zeit", "temps", "tempo", "tiempo"}) ||
         (heading.has_unit(TableUnit::kTime) && !heading.says({"min"}));
}

std::vector<TableBlock> blocks_of(TextTable& table) {
  constexpr std::size_t kMostBlocks = 10'000;
  std::vector<TableBlock> blocks;
  const Rows rows = table.rows;
  for (std::size_t i = 0, after_reading = 0; i < rows.size() && blocks.size() <= kMostBlocks; ++i) {
    if (!is_reading(rows.subspan(i))) continue;
    const Rows between = rows.subspan(after_reading, i - after_reading);
    after_reading = i + 1;
    std::vector<Heading> headings = headings_in(between, rows[i], table.delimiter == ' ');
    const bool has_headings = !headings.empty();
    if (blocks.empty() || !goes_on(blocks.back(), headings, rows[i])) blocks.push_back({std::move(headings)});
    TableBlock& block = blocks.back();
    for (const TableRow& row : between) {
      if (!has_headings && !block.rows.empty() && row.numbers() > 0) block.other_lines.push_back(row.line);
    }
    if (!block.rows.empty() && is_labelled(rows[i], block)) {
      block.other_lines.push_back(rows[i].line);
    } else {
      block.rows.push_back(std::move(table.rows[i]));
    }
  }
  if (blocks.size() > kMostBlocks) table.warnings.push_back(fmt::format("only {} blocks were read", kMostBlocks));
  std::erase_if(blocks, [](const TableBlock& block) { return block.rows.size() < 2; });
  return blocks;
}

}  // namespace ldpm
