#include "core/compile/history_table.h"

#include <fmt/format.h>

#include "common/text.h"
#include "core/compile/values.h"
#include "spec/job_files/units.h"

namespace ldpm {

HistoryTable::HistoryTable(const std::filesystem::path& inputs, std::string file, std::string_view time_unit)
    : file_(std::move(file)), table_(read_headed_table(read_input(inputs, file_, kMaxTableBytes), file_)) {
  std::erase_if(table_.rows, [](const TableRow& row) { return row.is_comment; });
  if (table_.rows.size() < 3 || table_.rows.size() > kMostRows + 1)
    refuse(0, fmt::format("needs a row of headings, and from 2 to {} rows of numbers", kMostRows));
  settle_marks(std::span(table_.rows).subspan(1));
  const std::vector<TableCell>& headings = table_.rows[0].cells;
  const auto is_time = [](const TableCell& cell) { return Heading(cell.text).says({"time"}); };
  if (std::ranges::count_if(headings, is_time) != 1)
    refuse(0, fmt::format("must start with a row of headings, of which one is like \"time ({})\"", time_unit));
  times_ = values_in(std::ranges::find_if(headings, is_time) - headings.begin(), time_unit);
  for (std::size_t i = 0; i < times_.size(); ++i) {
    if (times_[i] < 0 || (i > 0 && times_[i] <= times_[i - 1]))
      refuse(i + 1, "has a time that is negative, or no later than the last");
  }
}

void HistoryTable::refuse(std::size_t row, const std::string& message) const {
  throw InputError::in_file(file_, row < table_.rows.size() ? table_.rows[row].line : 1, message);
}

std::vector<double> HistoryTable::values_in(std::size_t column, std::string_view unit) const {
  const std::string& heading = table_.rows[0][column].text;
  const std::size_t open = heading.find_first_of("([");
  const std::size_t close = heading.find_last_of(")]");
  const bool has_unit = open < close && close != std::string::npos;
  if (!has_unit && !unit.empty())
    refuse(0, fmt::format("needs a unit in the heading \"{0:.60}\", as in \"{0:.60} ({1})\"", heading, unit));
  const std::string given = has_unit ? heading.substr(open + 1, close - open - 1) : "";
  std::vector<double> values;
  for (std::size_t row = 1; row < table_.rows.size(); ++row) {
    const TableCell& cell = table_.rows[row][column];
    if (!cell.number || cell.unit != nullptr) refuse(row, fmt::format("needs a bare number under \"{:.60}\"", heading));
    if (cell.has_two_readings && cell.decimal_mark == ',')
      refuse(row,
             fmt::format("has \"{}\", which may be a decimal or thousands; save it with decimal points", cell.text));
    try {
      values.push_back(read_quantity(fmt::format("{} {}", *cell.number, given), unit));
    } catch (const std::invalid_argument& error) {
      refuse(row, fmt::format("has a value under \"{:.60}\" that {}", heading, error.what()));
    }
  }
  return values;
}

Series HistoryTable::column(std::initializer_list<std::string_view> words, std::string_view unit, double least,
                            double most) const {
  Series series;
  for (std::size_t column = 0; column < table_.rows[0].cells.size(); ++column) {
    const std::string& heading = table_.rows[0][column].text;
    if (!Heading(heading).says(words)) continue;
    if (!series.empty()) refuse(0, fmt::format("has a second such column in \"{:.60}\"; keep one", heading));
    series = {times_, values_in(column, unit)};
    for (std::size_t i = 0; i < times_.size(); ++i) {
      if (series.values[i] >= least && series.values[i] <= most) continue;
      refuse(i + 1, fmt::format("has a value under \"{:.60}\" outside {:g} to {:g}{}{}; check the unit in its heading",
                                heading, least, most, unit.empty() ? "" : " ", unit));
    }
  }
  return series;
}

}  // namespace ldpm
