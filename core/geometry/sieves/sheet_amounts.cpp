#include "core/geometry/sieves/sheet_amounts.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/geometry/sieves/sieve_curve.h"

namespace ldpm {
namespace {

using enum SieveAmounts;

bool says_total(const TableRow& row) {
  return Heading(row.label().text.substr(0, 200)).says({"*total*", "sum", "summe", "somme", "gesamt*", "Σ", "∑"});
}

// Words such as "FM" or "D50", as opposed to a mistyped size.
bool is_remark(const TableCell& cell) {
  const std::string& text = cell.text;
  const auto is_letter = [](char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; };
  if (text.empty() || cell.is_value() || !(is_letter(text[0]) || (text[0] & 0x80) != 0 || text[0] == '%')) return false;
  if (text.find_first_of("0123456789") == std::string::npos) return true;
  return (text[0] | 0x20) == 'd' || (is_letter(text[1]) && !Heading(text.substr(0, 200)).says({"no", "nr", "sieve"}));
}

const TableUnit* unit_of(const SheetLayout& sheet, std::size_t column) {
  const Heading& heading = sheet.headings[column];
  if (heading.says({"%", "percent*", "pct", "prozent*"})) return find_unit("%");
  const TableUnit* unit = heading.unit();
  for (const TableRow& row : sheet.rows) unit = unit != nullptr ? unit : row[column].unit;
  return unit;
}

bool holds_masses(const SheetLayout& sheet, std::size_t column) {
  if (const TableUnit* unit = unit_of(sheet, column)) {
    if (unit->kind == TableUnit::kPercent) return false;
    if (unit->kind == TableUnit::kMass || unit->kind == TableUnit::kForce) return true;
  }
  const Heading& heading = sheet.headings[column];
  return heading.says({"mass*", "weight*", "wt", "*gewicht*", "peso", "masa", "poids", "g", "grains"}) &&
         !heading.says({"fraction*", "share", "*anteil*"});
}

class CurveReader {
 public:
  CurveReader(const SheetLayout& sheet, const Openings& openings, std::size_t column, SieveAmounts kind)
      : sheet_(sheet),
        openings_(openings),
        column_(column),
        is_given_(kind != kUnknown),
        kind_(is_given_ ? kind : amounts_in(sheet.headings[column])),
        unit_(unit_of(sheet, column)),
        is_mass_(holds_masses(sheet, column)) {}

  SieveReading read() {
    if (kind_ == kUnknown && is_mass_) refuse_kind("holds masses, but does not say of what");
    if (kind_ == kUnknown) kind_ = kPassing;
    gather();
    if (sieves_.empty()) throw sheet_.fault(0, "has no row with a size and the share that passes it");
    // "Passing by weight" is a share.
    const double most = std::ranges::max(sieves_, {}, &Sieve::passing).passing;
    if (kind_ == kPassing && unit_ == nullptr && most <= 100) is_mass_ = false;
    if (kind_ != kPassing) {
      add_empty_top();
      retained_to_passing();
    } else if (is_mass_) {
      if (!total_) refuse_kind("holds masses that pass, which need a row \"Total\" with the mass of the sample");
      for (Sieve& sieve : sieves_) sieve.passing /= *total_;
    }
    reading_.sieves = checked_sieves(sieves_, [&](std::size_t i, const std::string& why) { return fault(i, why); });
    describe();
    return std::move(reading_);
  }

 private:
  InputError fault(std::size_t sieve, const std::string& why) const { return sheet_.fault(lines_[sieve], why); }

  [[noreturn]] void refuse_kind(std::string_view why) const {
    throw sheet_.fault(sheet_.heading_line,
                       fmt::format("{} {}; mix.sieve_amounts says if it is passing, retained or cumulative-retained",
                                   sheet_.label(column_), why));
  }

  [[noreturn]] void refuse_cell(const TableRow& row, std::size_t column) const {
    throw sheet_.fault(row.line,
                       fmt::format("column {} needs a {}, not \"{:.40}\"; correct it or remove the row", column + 1,
                                   column == column_ ? "number" : "number or an ASTM E11 name", row[column].text));
  }

  double amount_in(const TableRow& row) const {
    const TableCell& cell = row[column_];
    if (cell.unit != nullptr && cell.unit->kind != unit_->kind) refuse_cell(row, column_);
    const auto is_large = [&](const TableRow& other) {
      return other[column_].decimal_mark == 0 && other[column_].number >= 10;
    };
    const bool may_be_mass = is_mass_ || (unit_ == nullptr && kind_ != kPassing);
    if (cell.has_two_readings && may_be_mass && cell.unit == nullptr && std::ranges::any_of(sheet_.rows, is_large)) {
      throw sheet_.fault(row.line,
                         fmt::format("\"{}\" has two readings, {:g} and {:g}; write it without a separator of "
                                     "thousands",
                                     cell.text, *cell.number, 1000 * *cell.number));
    }
    return *cell.number * (cell.unit != nullptr ? cell.unit->factor / unit_->factor : 1);
  }

  void gather() {
    const std::vector<std::optional<double>>& sizes = openings_.sizes;
    std::size_t last = 0;
    for (std::size_t i = 0; i < sizes.size(); ++i) {
      if (sizes[i] && !is_remark(sheet_.rows[i].label())) last = i;
    }
    for (std::size_t i = 0; i < sizes.size(); ++i) {
      const TableRow& row = sheet_.rows[i];
      const TableCell& amount = row[column_];
      const bool is_footer = says_total(row) || (i > last && is_remark(row.label()) && !amount.number && sizes[i] != 0);
      if (sizes[i] && !is_footer) {
        if (!amount.number && !amount.is_blank() && *sizes[i] != 0) refuse_cell(row, column_);
        (amount.number ? sieves_ : blanks_).push_back({*sizes[i], amount.number ? amount_in(row) : 0});
        (amount.number ? lines_ : blank_lines_).push_back(row.line);
        continue;
      }
      const TableCell& size = row[openings_.column];
      const bool is_aside = is_footer || (i > last && (size.is_blank() || is_remark(size)));
      if (amount.number && !is_aside) refuse_cell(row, openings_.column);
      if (amount.number && says_total(row) && i > last && !total_) total_ = amount_in(row);
      others_.push_back(fmt::format("line {} ({:.30})", row.line, row.label().text));
    }
  }

  // Labs leave a sieve blank if nothing stays on it, and the finest of those above the rest bounds the grading.
  void add_empty_top() {
    const Sieve top = std::ranges::max(sieves_, {}, &Sieve::size);
    for (const std::size_t i : ascending(blanks_)) {
      if (blanks_[i].size <= top.size || top.passing == 0) continue;
      reading_.notes.push_back(fmt::format("the blank {:g} mm sieve is taken to retain nothing", blanks_[i].size));
      sieves_.push_back(blanks_[i]);
      lines_.push_back(blank_lines_[i]);
      blanks_.erase(blanks_.begin() + static_cast<std::ptrdiff_t>(i));
      return;
    }
  }

  // Settles what a heading of just "Retained" leaves open.
  void infer_kind(const std::vector<std::size_t>& order, double sum, double whole) {
    const bool has_pan = sieves_[order[0]].size == 0;
    const bool accumulates =
        std::ranges::is_sorted(order, std::greater(), [&](std::size_t i) { return sieves_[i].passing; });
    const bool is_over = sum > 1.02 * whole;
    if (!is_given_ && kind_ == kRetained && accumulates) {
      const bool ends_whole = !has_pan || std::abs(sieves_[order[0]].passing - whole) <= 0.02 * whole;
      const bool says_total = sheet_.headings[column_].says({"total"});
      const bool total_is_last = total_ == sieves_[order[0]].passing;
      if (says_total || total_is_last || (!is_mass_ && is_over && ends_whole)) {
        kind_ = kCumulativeRetained;
      } else if (order.size() > 3 && (is_mass_ || is_over) && !total_ &&
                 !sheet_.headings[column_].says({"indiv*", "each"})) {
        reading_.warnings.push_back(
            fmt::format("{}: {} grows from sieve to sieve, but is taken as what each retains; set mix.sieve_amounts to "
                        "retained or cumulative-retained",
                        sheet_.file, sheet_.label(column_)));
      }
    }
    if (unit_ != nullptr || is_mass_) return;
    is_mass_ = kind_ == kRetained ? is_over : sieves_[order[0]].passing > 1.02 * whole;
    if (!is_mass_ && !has_pan && whole == 100) {
      reading_.warnings.push_back(
          fmt::format("{}: {} has no unit, and is taken as percent; masses need a row for the pan", sheet_.file,
                      sheet_.label(column_)));
    }
  }

  // The amounts on each sieve, or on it and all above it, become the fractions that pass.
  void retained_to_passing() {
    const std::vector<std::size_t> order = ascending(sieves_);
    double sum = 0;
    for (const Sieve& sieve : sieves_) sum += sieve.passing;
    const double most = std::ranges::max(sieves_, {}, &Sieve::passing).passing;
    const double whole = most > 1 ? 100 : 1;
    infer_kind(order, sum, whole);
    const bool cumulative = kind_ == kCumulativeRetained;
    const bool has_pan = sieves_[order[0]].size == 0;
    if (is_mass_ && !has_pan)
      throw fault(order[0], "masses retained need a row for the pan; add it, or give % passing");
    if (!is_mass_ && !cumulative && sum > 1.05 * whole) refuse_kind(fmt::format("adds up to {:g}%", 100 * sum / whole));
    const double total = !has_pan ? whole : cumulative ? (is_mass_ ? most : whole) : sum;
    const double expected = is_mass_ ? total_.value_or(total) : whole;
    if (std::abs(total - expected) > 0.03 * expected) {
      reading_.warnings.push_back(fmt::format("{}: {} adds up to {:g}, not {:g}; check that no row is missing",
                                              sheet_.file, sheet_.label(column_), total, expected));
    }
    double above = 0;
    for (auto i = order.rbegin(); i != order.rend(); ++i) {
      above = sieves_[*i].passing + (cumulative ? 0 : above);
      // Rounded percentages may add up to a little over 100.
      sieves_[*i].passing = above > total && above <= 1.05 * total ? 0 : 1 - above / total;
    }
  }

  void describe() {
    const char* what = kind_ == kPassing    ? "passing"
                       : kind_ == kRetained ? "retained on each sieve"
                                            : "retained, cumulatively";
    reading_.notes.insert(reading_.notes.begin(), fmt::format("{} is read as the {} {}", sheet_.label(column_),
                                                              is_mass_ ? "mass" : "share", what));
    std::vector<std::string> blank;
    for (const Sieve& sieve : blanks_)
      blank.push_back(sieve.size == 0 ? "the pan" : fmt::format("{:g} mm", sieve.size));
    if (!blank.empty()) reading_.notes.push_back(fmt::format("passed over as blank: {}", fmt::join(blank, ", ")));
    if (!others_.empty())
      reading_.notes.push_back(fmt::format("passed over as no sieve: {}", fmt::join(others_, ", ")));
  }

  const SheetLayout& sheet_;
  const Openings& openings_;
  const std::size_t column_;
  const bool is_given_;
  SieveAmounts kind_;
  const TableUnit* unit_;
  bool is_mass_;
  std::vector<Sieve> sieves_;  // `passing` holds the amounts as given until they are converted.
  std::vector<unsigned> lines_;
  std::vector<Sieve> blanks_;
  std::vector<unsigned> blank_lines_;
  std::vector<std::string> others_;
  std::optional<double> total_;
  SieveReading reading_;
};

}  // namespace

SieveAmounts amounts_in(const Heading& heading) {
  if (says_passing(heading)) return kPassing;
  if (!says_retained(heading)) return kUnknown;
  return heading.says({"cum*", "kum*", "acum*", "accum*", "*summe*", "coarser"}) ? kCumulativeRetained : kRetained;
}

bool lacks_pan(const SheetLayout& sheet, const Openings& openings, std::size_t column) {
  for (std::size_t i = 0; i < sheet.rows.size(); ++i) {
    if (openings.sizes[i] == 0 && sheet.rows[i][column].number) return false;
  }
  return holds_masses(sheet, column);
}

SieveReading curve_in(const SheetLayout& sheet, const Openings& openings, std::size_t column, SieveAmounts kind) {
  return CurveReader(sheet, openings, column, kind).read();
}

}  // namespace ldpm
