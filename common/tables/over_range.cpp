#include "common/tables/over_range.h"

#include <algorithm>
#include <cmath>

namespace ldpm {
namespace {

constexpr double kBeyondAnyReading = 1e30;  // Instruments that speak SCPI write 9.9e37.
// A mark lies this many steps of the readings away from those beside it, and at least this share of their size.
constexpr double kLeastSteps = 5;
constexpr double kLeastShare = 0.25;
// A value of no known form must be this many times as large as all else, and there must be enough else to tell.
constexpr double kLeastExcess = 2;
constexpr std::size_t kFewestRuns = 8;

// Equal values in a row.
struct Run {
  double value;
  std::size_t first;
  std::size_t end;
};

std::vector<Run> runs_in(std::span<const double> values) {
  std::vector<Run> runs;
  for (std::size_t row = 0; row < values.size(); ++row) {
    if (!(std::abs(values[row]) < kBeyondAnyReading)) continue;
    if (runs.empty() || runs.back().value != values[row]) runs.push_back({values[row], row, row});
    runs.back().end = row + 1;
  }
  return runs;
}

// All nines, the ends of the ranges of integers, and the marks of Campbell's loggers.
bool has_form_of_mark(double value) {
  constexpr double kMarks[] = {6999, 7999, 8888, 88888, 32767, 32768, 65535, 2147483647, 2147483648};
  constexpr double kThreeNines = 0.999 - 1e-9;
  const double size = std::abs(value);
  if (size == 0) return false;
  return std::ranges::count(kMarks, size) > 0 || size >= kThreeNines * std::pow(10.0, std::floor(std::log10(size)) + 1);
}

// Whether run i lies far from the readings on the side that `way`, 1 or -1, points to.
bool jumps(const std::vector<Run>& runs, std::ptrdiff_t i, std::ptrdiff_t way) {
  const auto has = [&](std::ptrdiff_t index) { return index >= 0 && index < std::ssize(runs); };
  if (!has(i + way)) return true;
  const double beside = runs[i + way].value;
  const double jump = std::abs(runs[i].value - beside);
  if (jump <= kLeastShare * std::abs(beside)) return false;
  if (has_form_of_mark(beside) && beside * runs[i].value < 0) return true;
  // Marks may alternate with readings, so the step is taken on the other side if this one has none.
  const bool has_own_step = has(i + 2 * way) && runs[i + 2 * way].value != runs[i].value;
  const std::ptrdiff_t other = has_own_step ? i + 2 * way : i - way;
  return has(other) && jump > kLeastSteps * std::abs(runs[other].value - beside);
}

// The size from which a value stands above all others.
double least_outlier(const std::vector<Run>& runs) {
  if (runs.size() < kFewestRuns) return HUGE_VAL;
  double greatest = 0;
  double next = 0;
  for (const Run& run : runs) greatest = std::max(greatest, std::abs(run.value));
  for (const Run& run : runs) next = std::abs(run.value) < greatest ? std::max(next, std::abs(run.value)) : next;
  return next > 0 ? kLeastExcess * next : HUGE_VAL;
}

}  // namespace

std::vector<std::size_t> over_range_rows(std::span<const double> values, bool is_load) {
  const std::vector<Run> runs = runs_in(values);
  const double outlier = least_outlier(runs);
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < values.size(); ++row) {
    if (std::abs(values[row]) >= kBeyondAnyReading) rows.push_back(row);
  }
  for (std::ptrdiff_t i = 0; i < std::ssize(runs) && runs.size() > 2; ++i) {
    const double value = runs[i].value;
    const bool is_inside = i > 0 && i + 1 < std::ssize(runs);
    if (is_inside && (value > runs[i - 1].value) != (value > runs[i + 1].value)) continue;
    if (!jumps(runs, i, -1) || !jumps(runs, i, 1)) continue;
    // A travel that leaps in the last row is a specimen that breaks.
    const bool may_be_wild = is_inside || is_load || (i > 0 && runs[i].end - runs[i].first > 1);
    if (!has_form_of_mark(value) && !(may_be_wild && std::abs(value) > outlier)) continue;
    for (std::size_t row = runs[i].first; row < runs[i].end; ++row) {
      if (values[row] == value) rows.push_back(row);
    }
  }
  std::ranges::sort(rows);
  return rows;
}

}  // namespace ldpm
