#include "client/cli/display/fit_reports.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>

#include "client/cli/display/progress_view.h"
#include "client/cli/display/reports.h"
#include "client/cli/display/wording.h"
#include "common/text.h"

namespace ldpm {
namespace {

std::string title_of(const v1::Fit& fit) { return title_text("Fit f", fit.id(), fit.name()); }

std::string progress_text(const v1::Fit& fit) {
  const std::string failed = fit.failed_runs() > 0 ? fmt::format(", {} of them failed", fit.failed_runs()) : "";
  if (fit.has_end_time())
    return fmt::format("{} after {} runs{}", lower_case(v1::Fit::State_Name(fit.state())), fit.runs(), failed);
  return fmt::format("{}, {} of about {} runs{}", fit.phase(), fit.runs(), fit.estimated_runs(), failed);
}

std::string values_text(const v1::Fit& fit) {
  std::vector<std::string> values;
  for (const v1::Fit::Parameter& parameter : fit.parameters())
    values.push_back(fmt::format("{} {:.5g}", parameter.name(), parameter.value()));
  return fmt::to_string(fmt::join(values, ", "));
}

std::vector<std::string> match_lines(const v1::Fit::Test& test) {
  std::vector<std::string> lines;
  if (test.has_misfit()) lines.push_back(fmt::format("the curves are {:.1f}% of the peak apart", 100 * test.misfit()));
  for (const v1::Fit::Figure& figure : test.figures()) {
    const std::string ours = figure.has_simulated() ? fmt::format(", ldpm {:.5g}", figure.simulated()) : "";
    lines.push_back(fmt::format("{}: {} {:.5g}{} {}", figure.name(), figure.assumed() ? "assumed" : "measured",
                                figure.measured(), ours, figure.unit()));
  }
  return lines;
}

std::vector<CurvePoint> points_of(const v1::Fit::Curve& curve) {
  std::vector<CurvePoint> points;
  for (int i = 0; i < std::min(curve.x_size(), curve.y_size()); ++i) points.push_back({curve.x(i), curve.y(i)});
  return points;
}

std::vector<std::string> frame_of(const v1::Fit& fit, TerminalSize size) {
  const int columns = std::min(size.columns - 1, 100);
  const int rows_each = std::min(14, (size.rows - 5) / std::max(1, fit.tests_size()) - 1);
  std::vector<std::string> lines = {"\x1B[1m" + printable(title_of(fit)) + "\x1B[0m"};
  for (const v1::Fit::Test& test : fit.tests()) {
    if (std::ssize(lines) + 4 >= size.rows) break;
    lines.push_back(printable(fmt::format("{}: {}", test.name(), fmt::join(match_lines(test), "; "))));
    if (test.measured().empty()) continue;
    std::vector<std::vector<CurvePoint>> measured;
    for (const v1::Fit::Curve& curve : test.measured()) measured.push_back(points_of(curve));
    const auto simulated = test.simulated().empty() ? std::vector<CurvePoint>() : points_of(test.simulated(0));
    for (const std::string& line : plot_match(simulated, measured, printable(test.x()), columns, rows_each))
      lines.push_back(line);
  }
  lines.push_back(printable(values_text(fit)));
  lines.push_back(progress_bar(std::min(1.0, fit.runs() / std::max(1.0, 1.0 * fit.estimated_runs())), 24) + " " +
                  printable(progress_text(fit)));
  return lines;
}

void print_parameters(const v1::Fit& fit) {
  constexpr std::string_view kRow = "  {:<28} {:>10} {:>10}  {:<6} {}";
  print_line(stdout, fmt::format(kRow, "PARAMETER", "VALUE", "DEVIATION", "UNIT", "CORRELATIONS"));
  for (const v1::Fit::Parameter& parameter : fit.parameters()) {
    print_line(stdout, fmt::format(kRow, parameter.name(), fmt::format("{:.5g}", parameter.value()),
                                   parameter.has_deviation() ? fmt::format("{:.4g}", parameter.deviation()) : "-",
                                   parameter.unit(),
                                   fmt::format("{:5.2f}{}{}", fmt::join(parameter.correlations(), " "),
                                               parameter.assumed() ? "  assumed" : "",
                                               parameter.advice().empty() ? "" : "  not determined")));
  }
}

void print_tests_and_notes(const v1::Fit& fit) {
  for (const v1::Fit::Test& test : fit.tests()) {
    print_line(stdout, test.name());
    for (const std::string& note : test.notes()) print_line(stdout, "  - " + note);
    for (const std::string& line : match_lines(test)) print_line(stdout, "  " + line);
  }
  for (const std::string& note : fit.notes()) print_line(stdout, "Note: " + note);
  print_warnings(fit.warnings());
}

}  // namespace

void FitView::show(const v1::Fit& fit) {
  if (const std::optional<TerminalSize> size = terminal_size()) return draw_frame(frame_of(fit, *size), drawn_lines_);
  if (logged_.empty()) print_line(stderr, title_of(fit));
  const std::string round = ": " + values_text(fit);
  if (std::exchange(logged_, round) != round) print_line(stderr, progress_text(fit) + round);
}

void print_fit(const v1::Fit& fit) {
  print_line(stdout, fmt::format("{} ({})", title_of(fit), progress_text(fit)));
  print_parameters(fit);
  print_tests_and_notes(fit);
  if (!fit.error().empty()) print_line(stderr, fmt::format("ldpm: fit f{} failed: {}", fit.id(), fit.error()));
}

void print_fit_estimate(const std::string& file, const v1::Fit& fit) {
  print_line(stdout, file + " is valid. Estimated needs:");
  print_row("Runs", std::to_string(fit.estimated_runs()));
  print_row("Time", duration_text(fit.estimated_cpu_seconds()) + " on one core");
  print_row("Start", values_text(fit));
  print_tests_and_notes(fit);
}

void print_table(const std::vector<v1::Fit>& fits) {
  constexpr std::string_view kRow = "{:>6}  {:<9}  {:>4}  {:<19}  {:<12}  {}";
  print_line(stdout, fmt::format(kRow, "ID", "STATE", "RUNS", "SUBMITTED", "OWNER", "NAME"));
  for (const v1::Fit& fit : fits) {
    print_line(stdout, fmt::format(kRow, fmt::format("f{}", fit.id()), v1::Fit::State_Name(fit.state()), fit.runs(),
                                   local_time(fit.create_time()), fit.owner(), fit.name()));
  }
}

}  // namespace ldpm
