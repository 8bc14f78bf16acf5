#include "spec/job_files/study_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "common/input_error.h"
#include "common/results/figures.h"
#include "common/tables/text_table.h"
#include "common/text.h"
#include "spec/job_files/table_reader.h"
#include "spec/job_files/toml_parser.h"
#include "spec/job_files/units.h"

namespace ldpm {
namespace {

constexpr std::string_view kMeasuredPrefix = "measured.";

struct StudyColumn {
  enum class Role { kKey, kName, kMeasured, kNote };
  Role role = Role::kKey;
  std::string key;
  std::string unit;  // of its plain numbers, if the heading has one
};

// "test.span (m)". Square brackets around digits are an index.
StudyColumn column_of(std::string_view heading) {
  StudyColumn column;
  const std::size_t open = heading.find_last_of("([");
  const bool has_unit = open != kNone && (heading.ends_with(')') || heading.ends_with(']')) &&
                        heading.find_first_not_of(kDigits, open + 1) + 1 < heading.size();
  if (has_unit) column.unit = trimmed(heading.substr(open + 1, heading.size() - open - 2));
  column.key = trimmed(heading.substr(0, has_unit ? open : kNone));
  const std::string lower = lower_case(column.key);
  using enum StudyColumn::Role;
  column.role = lower == "name"                 ? kName
                : lower.starts_with("note")     ? kNote
                : lower.starts_with("measured") ? kMeasured
                                                : kKey;
  return column;
}

// "peak_load" of "peak_load_N".
std::string stem_of(const FigureKind& figure) {
  const std::size_t suffix = figure.name.find("_J_per") != kNone ? figure.name.find("_J_per") : figure.name.rfind('_');
  return lower_case(figure.unit.empty() ? figure.name : figure.name.substr(0, suffix));
}

class StudyTableReader {
 public:
  explicit StudyTableReader(const TableFile& file) : file_(file.name) {
    if (file.bytes.size() > kMaxTomlBytes) refuse(0, "is larger than the limit of 1 MiB; split the study");
    TextTable text = read_headed_table(file.bytes, file_);
    std::erase_if(text.rows, [](const TableRow& row) { return row.is_comment; });
    if (text.rows.size() < 2) refuse(0, "needs a line of headings, and then a row for each job");
    read_headings(text.rows[0]);
    const std::span rows = std::span(text.rows).subspan(1);
    find_decimal_marks(rows, text.delimiter);
    for (const TableRow& row : rows) table_.rows.push_back(read_row(row));
  }

  StudyTable table() && { return std::move(table_); }

 private:
  [[noreturn]] void refuse(unsigned line, const std::string& message) const {
    throw InputError::in_file(file_, line, message);
  }

  void read_headings(const TableRow& headings) {
    std::set<std::string> seen;
    for (const TableCell& heading : headings.cells) {
      StudyColumn& column = columns_.emplace_back(column_of(heading.text));
      if (column.key.empty() || heading.number) {
        refuse(headings.line, fmt::format("column {} needs a heading: a key of the job, name, note or measured.FIGURE",
                                          columns_.size()));
      }
      if (column.role != StudyColumn::Role::kNote && !seen.insert(normal_key(column.key)).second)
        refuse(headings.line, fmt::format("has two columns {:.80}; keep one", column.key));
      if (column.role == StudyColumn::Role::kKey) table_.keys.push_back(column.key);
      if (column.role == StudyColumn::Role::kMeasured) find_figure(column, headings.line);
    }
  }

  void find_figure(StudyColumn& column, unsigned line) {
    if (figure_ != nullptr) refuse(line, "has two measured columns; keep one");
    const std::string lower = lower_case(column.key);
    const std::string wanted = lower.starts_with(kMeasuredPrefix) ? lower.substr(kMeasuredPrefix.size()) : "";
    std::vector<std::string> names;
    for (const FigureKind& figure : kFigures) {
      if (figure.role == FigureKind::kNoAmount) continue;
      names.emplace_back(figure.name);
      const bool names_unit = wanted == lower_case(figure.name);
      if (!names_unit && wanted != stem_of(figure)) continue;
      figure_ = &figure;
      table_.measured_figure = figure.name;
      if (names_unit && column.unit.empty()) column.unit = figure.unit;
      return;
    }
    refuse(line, fmt::format("{:.80} names no figure of a summary; write measured.{}, or measured.peak_load (kN) for "
                             "another unit",
                             column.key, nearest_word(wanted, names).value_or("peak_load_N")));
  }

  void find_decimal_marks(std::span<const TableRow> rows, char delimiter) {
    for (const TableRow& row : rows) {
      for (std::size_t i = 0; i < columns_.size(); ++i) {
        const bool holds_numbers =
            columns_[i].role == StudyColumn::Role::kKey || columns_[i].role == StudyColumn::Role::kMeasured;
        if (holds_numbers && row[i].decimal_mark != 0 && !row[i].has_two_readings) marks_.insert(row[i].decimal_mark);
      }
    }
    // Where commas part the cells, a decimal comma would have needed quotes.
    if (marks_.empty() && delimiter == ',') marks_.insert('.');
  }

  std::string value_of(const TableCell& cell, const StudyColumn& column, unsigned line) const {
    // A key whose value is unknown, as with "n/a", must not take the job's in silence.
    const bool is_left_out = column.role == StudyColumn::Role::kMeasured ? cell.is_blank() : cell.text == "-";
    if (!cell.number) return is_left_out ? "" : cell.text;
    if (cell.has_two_readings && marks_.size() != 1) {
      refuse(line,
             fmt::format("{:.80} under {:.80} may be {} or {}; write it with no separator, or with a fourth decimal",
                         cell.text, column.key, *cell.number, std::round(1000 * *cell.number)));
    }
    const bool is_grouped = cell.has_two_readings && !marks_.contains(cell.decimal_mark);
    const std::string number = fmt::format("{}", is_grouped ? std::round(1000 * *cell.number) : *cell.number);
    const std::string_view unit = cell.unit != nullptr
                                      ? trimmed(std::string_view(cell.text).substr(cell.text.find_last_of(kDigits) + 1))
                                      : column.unit;
    return unit.empty() ? number : fmt::format("{} {}", number, unit);
  }

  std::optional<double> measured_of(const std::string& value, const StudyColumn& column, unsigned line) const {
    if (value.empty()) return std::nullopt;
    if (parse_number(value) && !figure_->unit.empty())
      refuse(line, fmt::format("{:.80} has no unit; add one to its heading, such as ({})", column.key, figure_->unit));
    try {
      const double measured = read_quantity(value, figure_->unit);
      if (measured <= 0) refuse(line, fmt::format("{:.80} must be above 0, or empty", column.key));
      return measured;
    } catch (const std::invalid_argument& error) {
      refuse(line, fmt::format("{:.80} {}", column.key, error.what()));
    }
  }

  StudyTable::Row read_row(const TableRow& row) const {
    if (row.cells.size() > columns_.size()) {
      refuse(row.line,
             fmt::format("has {} cells under {} headings; put a cell with commas in quotes, and keep it under {} "
                         "characters",
                         row.cells.size(), columns_.size(), kLongestQuotedCell));
    }
    StudyTable::Row read{.line = row.line};
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const StudyColumn& column = columns_[i];
      if (column.role == StudyColumn::Role::kName) read.name = row[i].text;
      if (column.role == StudyColumn::Role::kKey) read.values.push_back(value_of(row[i], column, row.line));
      if (column.role == StudyColumn::Role::kMeasured)
        read.measured = measured_of(value_of(row[i], column, row.line), column, row.line);
    }
    constexpr std::string_view kSummaryNames[] = {"total", "sum", "mean", "average"};
    if (std::ranges::count(kSummaryNames, lower_case(read.name)) > 0)
      refuse(row.line, fmt::format("the row {} seems to sum up the others; remove it, or rename it", read.name));
    return read;
  }

  std::string file_;
  std::vector<StudyColumn> columns_;
  const FigureKind* figure_ = nullptr;
  std::set<char> marks_;  // the decimal marks that the table shows beyond doubt
  StudyTable table_;
};

}  // namespace

StudyTable read_study_table(const TableFile& file) { return StudyTableReader(file).table(); }

}  // namespace ldpm
