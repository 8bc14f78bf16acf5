#include "common/tables/block_headings.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "common/tables/column_unit.h"

namespace ldpm {
namespace {

using Rows = std::span<const TableRow>;

constexpr std::size_t kMostHeadingRows = 4;
// A logger may put this many rows of its settings between the names or units and the readings.
constexpr std::size_t kMostSettingRows = 50;

// The last `count`, from the bottom up.
std::vector<std::reference_wrapper<const TableRow>> upwards(Rows rows, std::size_t count) {
  rows = rows.last(std::min(rows.size(), count));
  return {rows.rbegin(), rows.rend()};
}

Heading heading_of(const TableCell& cell) { return Heading(fmt::format("{:.200}", cell.text)); }

// Such as "0.01 mm", which would be a reading if the readings had their units too.
bool is_multiplied_unit(const TableCell& cell, const TableCell& reading) {
  return cell.number > 0 && cell.number < 1 && cell.unit != nullptr && reading.unit == nullptr;
}

bool holds_units(const TableRow& row, const TableRow& reading) {
  std::size_t units = 0;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const TableCell& cell = row[i];
    if (cell.number && !is_multiplied_unit(cell, reading[i])) return false;
    units += cell.text.starts_with('(') || cell.text.starts_with('[') || is_unit_text(cell.text);
  }
  return 2 * units >= std::max<std::size_t>(1, row.cells_of_words());
}

// Such as the specimen's name over each of its columns.
bool repeats_one_name(const TableRow& row) {
  return std::ranges::all_of(row.cells, [&](const TableCell& cell) { return cell.text == row[0].text; });
}

// The columns of numbers for which `row` says what they measure.
std::size_t measurands_in(const TableRow& row, const TableRow& reading) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (!reading[i].number || row[i].number) continue;
    const Heading heading = heading_of(row[i]);
    count += measurand_named_in(heading) != nullptr || heading.unit() != nullptr;
  }
  return count;
}

class HeadingRows {
 public:
  HeadingRows(const TableRow& reading, bool is_spaced) : reading_(reading), is_spaced_(is_spaced) {}

  void take_nearest(Rows fresh) {
    for (const TableRow& row : upwards(fresh, kMostHeadingRows)) {
      if (!lines_up(row)) continue;
      if (units_ == nullptr && holds_units(row, reading_)) {
        units_ = &row;
      } else if (may_be_names(row)) {
        names_ = &row;
        return;
      }
    }
  }

  // If the nearest rows say nothing, they are settings such as "Smp", and the names stand farther up.
  void pass_settings(Rows fresh) {
    if (names_ != nullptr && measurands_in(*names_, reading_) > 0) return;
    if (units_ != nullptr) return;
    const TableRow* units = nullptr;
    for (const TableRow& row : upwards(fresh, kMostSettingRows)) {
      if (!lines_up(row) || !may_be_names(row)) continue;
      const auto is_unit = [](const TableCell& cell) { return find_unit(cell.text) != nullptr; };
      if (std::ranges::count_if(row.cells, is_unit) >= 2 || holds_units(row, reading_)) {
        if (units == nullptr) units = &row;
      } else if (&row + 1 == units || measurands_in(row, reading_) >= 2) {
        names_ = &row;
        units_ = units;
        return;
      }
    }
  }

  // Above the names, or beyond other settings. Beyond an earlier reading, the row must say that it holds units.
  void find_far_units(Rows above, std::size_t fresh) {
    if (units_ != nullptr || names_ == nullptr) return;
    if (std::ranges::any_of(names_->cells, [](const TableCell& cell) { return heading_of(cell).unit(); })) return;
    std::size_t passed = 0;
    for (const TableRow& row : upwards(above, kMostSettingRows)) {
      const bool is_fresh = passed++ < fresh;
      if (!lines_up(row) || !(is_fresh || heading_of(row[0]).says({"unit*", "einheit*", "unidad*"}))) continue;
      if (!fits_names(row)) continue;
      units_ = &row;
      are_units_far_ = true;
      return;
    }
  }

  std::vector<Heading> joined() const {
    const TableRow none;
    const TableRow& names = names_ != nullptr ? *names_ : none;
    const TableRow& units = units_ != nullptr ? *units_ : none;
    std::vector<Heading> headings;
    for (std::size_t i = 0; i < std::max(names.cells.size(), units.cells.size()); ++i) {
      std::string text = fmt::format("{:.200}", names[i].text);
      const std::string unit = are_units_far_ && find_unit(units[i].text) == nullptr ? "" : units[i].text;
      const bool is_bare = unit.find_first_of("([") != 0;
      if (!text.empty() && !unit.empty()) text += ' ';
      if (!unit.empty()) text += fmt::format("{}{:.40}{}", is_bare ? "(" : "", unit, is_bare ? ")" : "");
      headings.emplace_back(std::move(text));
    }
    return headings;
  }

 private:
  bool lines_up(const TableRow& row) const { return !is_spaced_ || row.cells.size() == reading_.cells.size(); }
  bool may_be_names(const TableRow& row) const {
    return words_over_numbers(row, reading_) >= 2 && !repeats_one_name(row);
  }

  // Whether it has two units or more, and none that is at odds with the name of its column.
  bool fits_names(const TableRow& row) const {
    std::size_t count = 0;
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      const TableUnit* unit = find_unit(row[i].text);
      if (unit == nullptr) continue;
      const Measurand* named = measurand_named_in(heading_of((*names_)[i]));
      if (!reading_[i].number || (named != nullptr && factor_for(*named, *unit) == 0)) return false;
      ++count;
    }
    return count >= 2;
  }

  const TableRow& reading_;
  bool is_spaced_;
  const TableRow* names_ = nullptr;
  const TableRow* units_ = nullptr;
  bool are_units_far_ = false;  // Their row then has a label too.
};

}  // namespace

std::size_t words_over_numbers(const TableRow& row, const TableRow& reading) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < row.cells.size(); ++i)
    count += reading[i].number && (row[i].number ? is_multiplied_unit(row[i], reading[i]) : !row[i].is_blank());
  return count;
}

std::vector<Heading> headings_in(Rows above, std::size_t fresh, const TableRow& reading, bool is_spaced) {
  if (fresh == 0) return {};
  HeadingRows rows(reading, is_spaced);
  rows.take_nearest(above.last(fresh));
  rows.pass_settings(above.last(fresh));
  rows.find_far_units(above, fresh);
  return rows.joined();
}

}  // namespace ldpm
