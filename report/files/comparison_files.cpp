#include "report/files/comparison_files.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/results/figures.h"
#include "common/safe_text.h"
#include "common/svg_plot.h"
#include "report/files/study_files.h"

namespace ldpm {
namespace {

using ComparedRow = v1::StudyReport::Comparison::Row;

std::string name_of(const v1::StudyReport& report, const ComparedRow& row) {
  return std::cmp_less(row.point(), report.points_size()) ? point_label(report, static_cast<int>(row.point())) : "";
}

std::string digits_of(bool is_known, double value, int digits) {
  return is_known ? fmt::format("{:.{}g}", value, digits) : "";
}

}  // namespace

std::string comparison_verdict(const v1::StudyReport::Comparison& comparison) {
  if (!comparison.has_mean()) return "Measured over computed: no row counts";
  const std::string scatter =
      comparison.has_variation() ? fmt::format(", coefficient of variation {:.1f}%", 100 * comparison.variation()) : "";
  return fmt::format("Measured over computed: mean {:.3f}{}, on {} of {} rows", comparison.mean(), scatter,
                     std::ranges::count_if(comparison.rows(), &ComparedRow::has_ratio), comparison.rows_size());
}

std::vector<std::array<std::string, 5>> comparison_rows(const v1::StudyReport& report) {
  constexpr int kDigits = 6;
  std::vector<std::array<std::string, 5>> rows;
  for (const ComparedRow& row : report.comparison().rows()) {
    rows.push_back({name_of(report, row), digits_of(true, row.measured(), kDigits),
                    digits_of(row.has_computed(), row.computed(), kDigits),
                    row.has_ratio() ? fmt::format("{:.3f}", row.ratio()) : "-", row.omission()});
  }
  return rows;
}

std::string comparison_table(const v1::StudyReport& report) {
  if (!report.has_comparison()) return "";
  constexpr int kDigits = 9;
  std::string csv = "point,name,figure,measured,computed,measured_over_computed,omission\n";
  for (const ComparedRow& row : report.comparison().rows()) {
    csv += fmt::format("{},{},{},{:.{}g},{},{},{}\n", row.point() + 1, csv_cell(name_of(report, row)),
                       csv_cell(report.comparison().figure()), row.measured(), kDigits,
                       digits_of(row.has_computed(), row.computed(), kDigits),
                       digits_of(row.has_ratio(), row.ratio(), kDigits), csv_cell(row.omission()));
  }
  return csv;
}

std::string comparison_plot(const v1::StudyReport& report) {
  const std::optional<Figure> figure = Figure::find(report.comparison().figure());
  if (!figure) return "";
  const bool is_force = (*figure)->unit == "N";
  const double scale = is_force ? 1e-3 : 1;
  const std::string unit = (*figure)->unit.empty() ? "" : fmt::format(" ({})", is_force ? "kN" : (*figure)->unit);
  ScatterPlot::Curve cloud{.label = comparison_verdict(report.comparison()), .is_cloud = true};
  double most = 0;
  for (const ComparedRow& row : report.comparison().rows()) {
    most = std::max({most, scale * row.measured(), scale * row.computed()});
    if (row.has_ratio()) cloud.points.push_back({scale * row.computed(), scale * row.measured(), 0, 0});
  }
  const ScatterPlot::Curve equal{"Equal. Below this line, the computed value is too high",
                                 {{0, 0, 0, 0}, {most, most, 0, 0}}};
  return to_svg(ScatterPlot{printable(report.study().name()),
                            fmt::format("{}, computed{}", (*figure)->label, unit),
                            fmt::format("{}, measured{}", (*figure)->label, unit),
                            {cloud, equal}});
}

}  // namespace ldpm
