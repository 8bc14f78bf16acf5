#include "server/calibration/curves/records.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "common/tables/signs.h"
#include "server/calibration/curves/axis_units.h"
#include "server/calibration/curves/candidates.h"
#include "server/calibration/curves/column_choice.h"
#include "server/calibration/curves/row_order.h"

namespace ldpm {
namespace {

using Values = std::vector<double>;

constexpr std::size_t kFewestRows = 4;

Values mean_of(const std::vector<Values>& columns) {
  Values mean(columns[0].size());
  for (const Values& column : columns) {
    for (std::size_t row = 0; row < mean.size(); ++row) mean[row] += column[row] / static_cast<double>(columns.size());
  }
  return mean;
}

// Rows that a clock has numbered are in the order of the test.
bool is_timed(const Readings& readings) {
  return std::ranges::any_of(readings.of(*measurand_of("time_s")),
                             [&](std::size_t i) { return std::ranges::is_sorted(readings.columns[i].values); });
}

class RecordBuilder {
 public:
  RecordBuilder(const Readings& readings, const std::string& file, const CurveRequest& request,
                const CurveColumns& columns)
      : readings_(readings), request_(request), columns_(columns), record_{file, file} {}

  Record build() && {
    describe_columns();
    read_values();
    put_in_order();
    take_off_cell_pressure();
    record_.trace = trace_of(ys_);
    refuse_faults_of_rows();
    doubt_flat_top();
    for (const Values& edge : edges_) record_.band.push_back(trace_of(edge));
    const auto has_gap = [&](const Values& edge) {
      return std::ranges::any_of(rows_, [&](std::size_t row) { return !std::isfinite(edge[row]); });
    };
    if (std::ranges::any_of(edges_, has_gap)) record_.band.clear();
    return std::move(record_);
  }

 private:
  InputError fault(unsigned line, const std::string& why) const { return InputError::in_file(record_.file, line, why); }

  Values values_of(const AxisKeys& keys, std::size_t column) {
    if (const std::vector<unsigned>& lines = readings_.columns[column].over_range_lines; !lines.empty()) {
      record_.notes.push_back(
          fmt::format("{} is out of range, and left out, on {}", readings_.label(column), line_list(lines)));
    }
    return values_for(keys, request_, readings_, column, record_.file, record_.warnings);
  }

  Trace trace_of(const Values& ys) const {
    Trace trace;
    for (const std::size_t row : rows_) trace.push_back({xs_[row], ys[row]});
    return trace;
  }

  void describe_columns() {
    const auto describe = [&](const AxisKeys& keys, const Columns& columns) {
      std::vector<std::string> names;
      for (const std::size_t i : columns) names.push_back(fmt::format("\"{:.60}\"", readings_.name(i)));
      return fmt::format("{} is {}{}{}", keys.gauge, columns.size() > 1 ? "the mean of " : "", fmt::join(names, ", "),
                         keys.unit.empty() ? "" : " in " + keys.unit);
    };
    record_.notes.push_back(describe(request_.y, columns_.y) + ", and " + describe(request_.x, columns_.x));
  }

  void read_values() {
    std::vector<Values> columns;
    for (const std::size_t i : columns_.y) columns.push_back(values_of(request_.y, i));
    const double sign = sign_of_load(mean_of(columns));
    ys_ = times(mean_of(columns), sign);
    for (std::size_t k = 0; k < columns_.band.size(); ++k)
      edges_.push_back(times(columns_.band == columns_.y ? columns[k] : values_of(request_.y, columns_.band[k]), sign));
    if (sign < 0) std::ranges::reverse(edges_);
    columns.clear();
    for (const std::size_t i : columns_.x) {
      const Values travels = values_of(request_.x, i);
      columns.push_back(times(travels, sign_of_travel(travels, ys_)));
    }
    xs_ = mean_of(columns);
    for (std::size_t row = 0; row < xs_.size(); ++row) {
      if (std::isfinite(xs_[row]) && std::isfinite(ys_[row])) rows_.push_back(row);
    }
    if (rows_.size() < kFewestRows) throw fault(0, "has fewer than 4 readings under a rising load; check it");
    note_gaps();
    keep_break();
  }

  void note_gaps() {
    const auto is_inside = [&](unsigned line) {
      return line > readings_.lines[rows_[0]] && line < readings_.lines[rows_.back()];
    };
    std::size_t gaps = std::ranges::count_if(readings_.other_lines, is_inside);
    gaps += rows_.back() - rows_[0] + 1 - rows_.size();
    if (gaps > 0) record_.notes.push_back(fmt::format("rows without a reading of both x and y are left out: {}", gaps));
  }

  // A gauge that is thrown out of its range as the specimen breaks must not hide that break.
  void keep_break() {
    constexpr double kVanished = 0.15;
    const std::size_t last = rows_.back();
    if (last + 1 == ys_.size() || !(std::abs(ys_[last + 1]) < kVanished * ys_[last])) return;
    xs_[last + 1] = xs_[last];
    rows_.push_back(last + 1);
  }

  // The steps of shuffled points say nothing of the sign of x, so it is that of the farthest.
  void put_in_order() {
    if (is_timed(readings_)) return;
    const double sign = sign_of_load(xs_);
    Trace trace = trace_of(ys_);
    for (Point& point : trace) point.x *= sign;
    const std::optional<std::vector<std::size_t>> order = order_if_shuffled(trace);
    if (!order) return;
    xs_ = times(xs_, sign);
    const std::vector<std::size_t> shuffled = rows_;
    for (std::size_t i = 0; i < rows_.size(); ++i) rows_[i] = shuffled[(*order)[i]];
    is_sorted_ = true;
    record_.notes.push_back("the points were out of order, and are sorted by " + request_.x.gauge);
  }

  // Whether the file's stress includes the pressure of the cell.
  bool is_total_stress() {
    constexpr double kTolerance = 0.1;  // of the pressure
    const Direction said = readings_.columns[columns_.y[0]].channel.direction;
    if (request_.stress != Direction::kUnsaid) return request_.stress == Direction::kTotal;
    if (said == Direction::kDeviatoric || said == Direction::kTotal) return said == Direction::kTotal;
    if (std::abs(ys_[rows_[0]] / request_.cell_pressure - 1) < kTolerance) return true;
    if (said != Direction::kAxial || request_.y.gauge == "q") return false;
    const std::string why = readings_.label(columns_.y[0]) +
                            " may or may not include the pressure of the cell; give y = \"total_stress\" if it does, "
                            "and y = \"deviator\" if not";
    const std::string key = request_.key_of(request_.y);
    throw AmbiguousInput(fault(0, why), {{"the total axial stress", {{key, toml_text("total_stress")}}},
                                         {"the deviator", {{key, toml_text("deviator")}}}});
  }

  // A triaxial job's stress is the deviator, and its strain starts where the confinement ends.
  void take_off_cell_pressure() {
    const double pressure = request_.cell_pressure;
    if (!(pressure > 0) || (request_.y.gauge != "stress" && request_.y.gauge != "q")) return;
    if (is_total_stress()) {
      for (double& y : ys_) y -= pressure;
      for (Values& edge : edges_) std::ranges::for_each(edge, [&](double& y) { y -= pressure; });
      record_.notes.push_back(fmt::format("the cell's {:g} MPa is taken off the total stress", pressure));
    }
    std::size_t start = peak_index(trace_of(ys_));
    while (start > 0 && ys_[rows_[start]] > 0) --start;
    if (start + 1 == rows_.size() || ys_[rows_[start]] > 0 || ys_[rows_[start + 1]] <= 0) return;
    const std::size_t before = rows_[start];
    const std::size_t after = rows_[start + 1];
    xs_[before] = std::lerp(xs_[before], xs_[after], ys_[before] / (ys_[before] - ys_[after]));
    for (std::size_t i = 0; i <= start; ++i) ys_[rows_[i]] = 0;
    if (start == 0 || !request_.axis(request_.x.gauge).is_main()) return;
    rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(start));
    record_.notes.emplace_back("the readings before the deviator rises are left out");
  }

  // Whether the load was still climbing where the rows after point i, or before it if `way` is -1, have no reading.
  bool hides_peak(std::ptrdiff_t i, std::ptrdiff_t way) const {
    constexpr double kWideGap = 2.5;      // in steps of the readings beside it
    constexpr double kHiddenLoad = 0.02;  // of the peak
    const Trace& trace = record_.trace;
    if (i < 1 || i + 1 >= std::ssize(trace)) return false;
    const auto lines_to = [&](std::ptrdiff_t other) {
      return std::abs(static_cast<double>(readings_.lines[rows_[other]]) - readings_.lines[rows_[i]]);
    };
    const double steps = std::abs((trace[i + way].x - trace[i].x) / (trace[i].x - trace[i - way].x));
    // A parabola with this slope rises by a quarter of the slope times the gap.
    const double hidden = (trace[i].y - trace[i - way].y) * steps / 4;
    return lines_to(i + way) > kWideGap * lines_to(i - way) && steps > kWideGap && hidden > kHiddenLoad * trace[i].y &&
           trace[i + way].y > trace[i].y / 2;
  }

  // A load cell at the end of its range repeats one value, to which the load comes at a slope, and then the test goes
  // on.
  void doubt_flat_top() {
    constexpr std::size_t kFewestRepeats = 4;
    constexpr double kHiddenRise = 0.1;  // of the peak, had the load gone on at that slope
    const Trace& trace = record_.trace;
    const std::size_t first = peak_index(trace);
    std::size_t end = first;
    while (end < trace.size() && trace[end].y == trace[first].y) ++end;
    if (first < 2 || end - first < kFewestRepeats || end == trace.size() || trace[end].x <= trace[end - 1].x ||
        trace[end - 1].x == trace[first].x)
      return;
    const double step = trace[first - 1].y - trace[first - 2].y;
    if (step * static_cast<double>(end - first) < kHiddenRise * trace[first].y) return;
    record_.warnings.push_back(
        fmt::format("the {} stays at exactly {:g} on lines {} to {}; if that is the end of the load cell's range, the "
                    "specimen was stronger",
                    request_.y.gauge, trace[first].y, readings_.lines[rows_[first]], readings_.lines[rows_[end - 1]]));
  }

  void refuse_faults_of_rows() const {
    if (is_sorted_) return;
    const auto peak = static_cast<std::ptrdiff_t>(peak_index(record_.trace));
    for (const std::ptrdiff_t way : {1, -1}) {
      if (!hides_peak(peak, way)) continue;
      const unsigned first = readings_.lines[rows_[std::min(peak, peak + way)]] + 1;
      throw fault(first, fmt::format("has no readings from here to line {}, where its peak lies; a load cell that was "
                                     "out of range tells no strength, so remove the rows from here on",
                                     readings_.lines[rows_[std::max(peak, peak + way)]] - 1));
    }
    if (is_timed(readings_)) return;
    if (const std::optional<std::size_t> start = second_start(record_.trace)) {
      throw fault(readings_.lines[rows_[*start]],
                  "a second curve starts here; give each specimen a file of its own, or columns of its own");
    }
  }

  const Readings& readings_;
  const CurveRequest& request_;
  const CurveColumns& columns_;
  Record record_;
  // These have a value for each row of the table.
  Values xs_;
  Values ys_;
  std::vector<Values> edges_;
  std::vector<std::size_t> rows_;  // those of the curve, in its order
  bool is_sorted_ = false;
};

void refuse_rival_blocks(const RecordFile& file, const CurveRequest& request) {
  constexpr std::size_t kMostChoices = 12;
  const std::vector<std::size_t> rivals = file.rival_blocks();
  if (rivals.empty()) return;
  std::vector<Choice> choices;
  std::vector<std::string> labels;
  for (const std::size_t number : std::span(rivals).first(std::min(rivals.size(), kMostChoices))) {
    const std::vector<unsigned>& lines = file.block(number).lines;
    labels.push_back(fmt::format("block {} on lines {} to {}", number, lines[0], lines.back()));
    choices.push_back({labels.back(), {{request.key + ".block", std::to_string(number)}}});
  }
  const std::string why =
      fmt::format("has {} long blocks of readings: {}; choose one with block, or give each specimen a file of its own",
                  rivals.size(), fmt::join(labels, ", "));
  throw AmbiguousInput(InputError::in_file(file.name(), 0, why), std::move(choices));
}

std::vector<CurveColumns> columns_in(const RecordFile& file, const Readings& readings, CurveRequest& request) {
  try {
    settle_axes(readings, file.name(), request);
    return choose_columns(readings, file.name(), request);
  } catch (const AmbiguousInput& error) {
    // What is wrong with the file as a whole, such as its code page, is the likely cause.
    std::string why = error.message;
    for (const auto& warnings : {file.warnings(), readings.warnings}) {
      for (const std::string& warning : warnings) why += ". Note that " + warning;
    }
    throw AmbiguousInput(InputError::in_file(error.file, error.line, why), error.choices);
  }
}

}  // namespace

std::vector<Record> records_in(const RecordFile& file, CurveRequest& request) {
  if (request.block == 0) refuse_rival_blocks(file, request);
  const Readings& readings = file.block(request.block);
  const std::vector<CurveColumns> curves = columns_in(file, readings, request);
  std::vector<Record> records;
  for (const CurveColumns& columns : curves) {
    Record& record = records.emplace_back(RecordBuilder(readings, file.name(), request, columns).build());
    if (curves.size() > 1) record.name += fmt::format(", specimen {}", records.size());
  }
  for (const auto& warnings : {readings.warnings, file.warnings()})
    records[0].warnings.insert(records[0].warnings.begin(), warnings.begin(), warnings.end());
  return records;
}

}  // namespace ldpm
