#include "common/tables/blocks.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/tables/block_headings.h"

namespace ldpm {
namespace {

using Rows = std::span<const TableRow>;

constexpr std::size_t kRowsAhead = 4;

// Headings may be numbers too, such as the serial numbers of gauges.
bool is_reading(Rows rest) {
  if (rest[0].numbers() < 2 || rest[0].is_comment) return false;
  const Rows below = rest.subspan(1, std::min(rest.size() - 1, kRowsAhead));
  const auto next = std::ranges::find_if(below, [](const TableRow& row) { return row.numbers() >= 2; });
  return next == below.end() || words_over_numbers(rest[0], *next) < 2;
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

// Rows such as "Range, 100, 10" between the headings and the readings, whose first column holds numbers or dates.
void drop_settings(TableBlock& block) {
  const auto starts_with_digit = [](const TableCell& cell) { return cell.text[0] >= '0' && cell.text[0] <= '9'; };
  const TableCell& usual = block.rows[block.rows.size() / 2][0];
  if (!usual.number && !starts_with_digit(usual)) return;
  const auto first = std::ranges::find_if(
      block.rows, [&](const TableRow& row) { return !row[0].is_words() || starts_with_digit(row[0]); });
  for (auto row = block.rows.begin(); row != first; ++row) block.other_lines.push_back(row->line);
  std::ranges::sort(block.other_lines);
  block.rows.erase(block.rows.begin(), first);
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
    std::vector<Heading> headings = headings_in(rows.first(i), between.size(), rows[i], table.delimiter == ' ');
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
  for (TableBlock& block : blocks) drop_settings(block);
  std::erase_if(blocks, [](const TableBlock& block) { return block.rows.size() < 2; });
  return blocks;
}

}  // namespace ldpm
