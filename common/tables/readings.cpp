#include "common/tables/readings.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "common/input_error.h"
#include "common/tables/blocks.h"
#include "common/tables/over_range.h"

namespace ldpm {
namespace {

constexpr int kRankOfNoSignal = -4;  // for a channel with nothing plugged in
constexpr std::size_t kWeightOfLoad = 10;
// A block with more than this share of the record's rows is its rival.
constexpr double kRivalShare = 0.25;

bool is_load(const ReadColumn& column) {
  return column.channel.measurand != nullptr && column.channel.measurand->is_load();
}

std::string doubt_of_marks(const TableBlock& block, std::size_t index, double greatest, const std::string& file) {
  constexpr double kUnlikelyRatio = 100;  // between the greatest value and one that could be in thousands
  const auto in_doubt = [&](const TableRow& row) {
    const TableCell& cell = row[index];
    return cell.has_two_readings && (cell.decimal_mark == ',' || greatest > kUnlikelyRatio * std::abs(*cell.number));
  };
  const auto row = std::ranges::find_if(block.rows, in_doubt);
  if (row == block.rows.end()) return "";
  return fmt::format("{}:{}: {} is read as a decimal; if it means thousands, save the file without their separator",
                     file, row->line, (*row)[index].text);
}

ReadColumn column_in(const TableBlock& block, std::size_t index, const std::string& file) {
  ReadColumn column{.unit = unit_of(block.headings[index])};
  const TableUnit*& unit = column.unit.base;
  column.values.reserve(block.rows.size());
  for (const TableRow& row : block.rows) {
    const TableUnit* own = row[index].unit;
    if (unit == nullptr) unit = own;
    const double scale = own != nullptr ? own->factor / unit->factor : 1;
    if (own != nullptr && column.unit.multiplier != 1) column.unit.rival_multiplier = 1;
    column.values.push_back(scale * row[index].number.value_or(NAN));
  }
  column.channel = channel_of(block.headings[index], unit);
  if (column.channel.measurand != measurand_of("time_s") && column.channel.objection.empty()) {
    for (const std::size_t row : over_range_rows(column.values, is_load(column))) {
      column.values[row] = NAN;
      column.over_range_lines.push_back(block.rows[row].line);
    }
  }
  double low = NAN;
  double high = NAN;
  for (const double value : column.values) {
    low = std::fmin(low, value);
    high = std::fmax(high, value);
  }
  if (std::isnan(low)) {
    column.channel.measurand = nullptr;
    return column;
  }
  column.greatest = std::max(-low, high);
  column.span = high - low;
  if (column.span == 0) column.channel.rank += kRankOfNoSignal;
  column.doubt = doubt_of_marks(block, index, column.greatest, file);
  return column;
}

// A heading that is merged over the loads of several specimens is saved above the first alone.
bool shares_heading(const ReadColumn& left, const ReadColumn& bare) {
  constexpr double kAlike = 2;
  return is_load(left) && bare.span * kAlike > left.span && bare.span < kAlike * left.span;
}

// It has no columns if they would take more than `cells_left`, as a few wide rows among many narrow ones do.
Readings readings_of(TableBlock block, const std::string& file, std::size_t& cells_left) {
  Readings readings{.other_lines = std::move(block.other_lines)};
  std::size_t width = 0;
  for (const TableRow& row : block.rows) {
    readings.lines.push_back(row.line);
    width = std::max(width, row.cells.size());
  }
  if (width * block.rows.size() <= cells_left) {
    cells_left -= width * block.rows.size();
    if (!block.headings.empty() && width > block.headings.size()) {
      readings.warnings.emplace_back(
          "the rows have more cells than there are headings; if the numbers have decimal commas, part the columns "
          "with semicolons");
    }
    settle_marks(block.rows);
    block.headings.resize(width);
    for (std::size_t i = 0; i < width; ++i) {
      ReadColumn& column = readings.columns.emplace_back(column_in(block, i, file));
      if (i == 0 || !block.headings[i].text().empty() || !shares_heading(readings.columns[i - 1], column)) continue;
      block.headings[i] = block.headings[i - 1];
      column = column_in(block, i, file);
    }
  }
  readings.headings = std::move(block.headings);
  return readings;
}

}  // namespace

double ReadColumn::factor(const Measurand& measurand) const {
  return unit.multiplier * (unit.base != nullptr ? factor_for(measurand, *unit.base) : 1);
}

std::string Readings::name(std::size_t column) const {
  return headings[column].text().empty() ? fmt::format("Column {}", column + 1) : headings[column].text();
}

Columns Readings::all() const {
  Columns all(columns.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

Columns Readings::of(const Measurand& measurand) const {
  Columns found = all();
  std::erase_if(found, [&](std::size_t i) {
    return columns[i].channel.measurand != &measurand || !columns[i].channel.objection.empty();
  });
  return found;
}

Columns Readings::likeliest(Columns candidates) const {
  if (candidates.empty()) return candidates;
  const auto rank = [&](std::size_t i) { return columns[i].channel.rank; };
  const int best = rank(std::ranges::max(candidates, {}, rank));
  std::erase_if(candidates, [&](std::size_t i) { return rank(i) < best; });
  return candidates;
}

std::size_t Readings::named(std::string_view name, const std::string& file) const {
  if (const std::optional<std::size_t> column = column_named(headings, name)) return *column;
  throw InputError::in_file(file, 0,
                            fmt::format("\"{:.60}\" names no single column; give a heading or a number among {}", name,
                                        column_labels(headings, all())));
}

bool Readings::is_unnamed_pair() const {
  return columns.size() == 2 && std::ranges::all_of(columns, [](const ReadColumn& column) {
           return column.channel.measurand == nullptr && column.channel.objection.empty() &&
                  column.unit.base == nullptr;
         });
}

bool Readings::has_load() const {
  return std::ranges::any_of(headings, [](const Heading& heading) {
    const Channel channel = channel_of(heading, unit_of(heading).base);
    return channel.objection.empty() && channel.measurand != nullptr && channel.measurand->is_load();
  });
}

RecordFile::RecordFile(std::string_view bytes, std::string file) : name_(std::move(file)) {
  TextTable text = read_text_table(bytes, name_);
  std::size_t cells_left = 2 * kMaxTableCells;
  std::size_t most = 0;
  for (TableBlock& block : blocks_of(text)) {
    const Readings& readings = blocks_.emplace_back(readings_of(std::move(block), name_, cells_left));
    const std::size_t weight = readings.lines.size() * (readings.has_load() ? kWeightOfLoad : 1);
    if (weight > most) usual_block_ = blocks_.size();
    most = std::max(most, weight);
  }
  if (blocks_.empty())
    throw InputError::in_file(name_, 0, "has no two columns of numbers; save it as CSV, with a row for each reading");
  warnings_ = std::move(text.warnings);
}

std::vector<std::size_t> RecordFile::rival_blocks() const {
  const Readings& record = blocks_[usual_block_ - 1];
  const bool needs_load = record.has_load();
  std::vector<std::size_t> rivals;
  for (std::size_t i = 0; i < blocks_.size(); ++i) {
    const double share = static_cast<double>(blocks_[i].lines.size()) / static_cast<double>(record.lines.size());
    if (share > kRivalShare && (!needs_load || blocks_[i].has_load())) rivals.push_back(i + 1);
  }
  if (rivals.size() == 1) rivals.clear();
  return rivals;
}

const Readings& RecordFile::block(std::size_t number) const {
  if (number > blocks_.size())
    throw InputError::in_file(name_, 0, fmt::format("has no block {}; choose 1 to {}", number, blocks_.size()));
  const Readings& readings = blocks_[(number > 0 ? number : usual_block_) - 1];
  if (readings.columns.empty())
    throw InputError::in_file(name_, readings.lines[0], "has rows of very different lengths; export it again");
  return readings;
}

std::string line_list(std::span<const unsigned> lines) {
  constexpr std::size_t kMostNamed = 4;
  const std::string more = lines.size() > kMostNamed ? fmt::format(" and {} more", lines.size() - kMostNamed) : "";
  return fmt::format("line{} {}{}", lines.size() > 1 ? "s" : "",
                     fmt::join(lines.first(std::min(lines.size(), kMostNamed)), ", "), more);
}

}  // namespace ldpm
