#include "report/files/study_files.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "common/results/columns.h"
#include "common/results/figures.h"
#include "common/safe_text.h"
#include "common/svg_plot.h"
#include "common/text.h"
#include "report/files/comparison_files.h"
#include "report/files/prediction_files.h"

namespace ldpm {
namespace {

using Point = v1::StudyReport::Point;
using Band = v1::StudyReport::Band;
using Statistic = v1::StudyReport::Figure;

// Adding zero turns −0 into 0.
std::string number(double value) { return fmt::format(",{:.9g}", value + 0.0); }

// Every table begins with the point's number and its settings.
std::string first_headings(const v1::StudyReport& report) {
  std::string cells = "point";
  if (report.points().empty()) return cells;
  if (!report.points(0).name().empty()) cells += ",name";
  for (const v1::Setting& setting : report.points(0).settings()) cells += "," + csv_cell(setting.key());
  return cells;
}

std::string first_cells(const v1::StudyReport& report, int point) {
  std::string cells = std::to_string(point + 1);
  if (!report.points(0).name().empty()) cells += "," + csv_cell(report.points(point).name());
  for (const v1::Setting& setting : report.points(point).settings()) cells += "," + csv_cell(setting.value());
  return cells;
}

std::vector<std::string> figure_keys(const v1::StudyReport& report) {
  std::vector<std::string> keys;
  for (const Point& point : report.points()) {
    for (const Statistic& figure : point.figures()) {
      if (std::ranges::count(keys, figure.key()) == 0) keys.push_back(figure.key());
    }
  }
  return keys;
}

const Statistic* find_figure(const Point& point, std::string_view key) {
  const auto found = std::ranges::find(point.figures(), key, &Statistic::key);
  return found == point.figures().end() ? nullptr : &*found;
}

// Null also if it is not whole.
const Band* find_band(const Point& point, std::string_view column) {
  const bool is_main = std::ranges::count(point.bands(), column, &Band::column) > 0;
  const auto& bands = is_main ? point.bands() : point.gauge_bands();
  const auto found = std::ranges::find(bands, column, &Band::column);
  if (found == bands.end() || point.bands().empty()) return nullptr;
  const int size = point.bands(0).mean_size();
  const bool is_whole = found->mean_size() == size && found->deviation_size() == size && found->least_size() == size &&
                        found->greatest_size() == size;
  return is_whole ? &*found : nullptr;
}

std::vector<std::string> warnings_of(const Point& point, std::uint64_t job_id) {
  std::vector<std::string> texts;
  for (const v1::StudyReport::Warning& warning : point.warnings()) {
    if (std::ranges::count(warning.job_ids(), job_id) > 0) texts.push_back(warning.text());
  }
  return texts;
}

std::string results_table(const v1::StudyReport& report) {
  const std::vector<std::string> keys = figure_keys(report);
  std::string csv = first_headings(report) + ",jobs";
  for (const std::string& key : keys) csv += "," + csv_cell(key + "_mean") + "," + csv_cell(key + "_deviation");
  csv += ",jobs_with_warnings";
  for (int i = 0; i < report.points_size(); ++i) {
    csv += fmt::format("\n{},{}", first_cells(report, i), report.points(i).members_size());
    for (const std::string& key : keys) {
      const Statistic* figure = find_figure(report.points(i), key);
      csv += figure != nullptr ? number(figure->mean()) : ",";
      csv += figure != nullptr && figure->has_deviation() ? number(figure->deviation()) : ",";
    }
    csv += fmt::format(",{}", jobs_with_warnings(report, i));
  }
  return csv + "\n";
}

std::string jobs_table(const v1::StudyReport& report) {
  const std::vector<std::string> keys = figure_keys(report);
  std::string csv = first_headings(report) + ",seed,job";
  for (const std::string& key : keys) csv += "," + csv_cell(key);
  csv += ",warnings";
  for (int i = 0; i < report.points_size(); ++i) {
    const Point& point = report.points(i);
    for (int job = 0; job < point.members_size(); ++job) {
      csv += fmt::format("\n{},{},{}", first_cells(report, i), point.members(job).seed(), point.members(job).job_id());
      for (const std::string& key : keys) {
        const Statistic* figure = find_figure(point, key);
        csv += figure != nullptr && job < figure->values_size() ? number(figure->values(job)) : ",";
      }
      csv += fmt::format(",{}", warnings_of(point, point.members(job).job_id()).size());
    }
  }
  return csv + "\n";
}

// The texts have a table of their own, so that the others hold nothing but settings and numbers.
std::string warnings_table(const v1::StudyReport& report) {
  std::string csv = first_headings(report) + ",seed,job,warning";
  for (int i = 0; i < report.points_size(); ++i) {
    for (const v1::Study::Member& member : report.points(i).members()) {
      for (const std::string& text : warnings_of(report.points(i), member.job_id()))
        csv += fmt::format("\n{},{},{},{}", first_cells(report, i), member.seed(), member.job_id(), csv_cell(text));
    }
  }
  return csv + "\n";
}

std::string curves_table(const v1::StudyReport& report) {
  std::string csv = first_headings(report);
  std::vector<std::string> columns;
  columns.reserve(kMainColumns.size());
  for (const Column column : kMainColumns) columns.emplace_back(column->name);
  for (const Point& point : report.points()) {
    for (const Band& band : point.gauge_bands()) {
      if (std::ranges::count(columns, band.column()) == 0) columns.push_back(band.column());
    }
  }
  // A gauge's name has only letters, digits and underscores.
  for (const std::string& column : columns)
    csv += fmt::format(",{0}_mean,{0}_deviation,{0}_least,{0}_greatest", column);
  for (int i = 0; i < report.points_size(); ++i) {
    const Point& point = report.points(i);
    const std::string start = "\n" + first_cells(report, i);
    for (int row = 0; !point.bands().empty() && row < point.bands(0).mean_size(); ++row) {
      csv += start;
      for (const std::string& column : columns) {
        const Band* band = find_band(point, column);
        csv += band == nullptr
                   ? ",,,,"
                   : number(band->mean(row)) + (point.members_size() > 1 ? number(band->deviation(row)) : ",") +
                         number(band->least(row)) + number(band->greatest(row));
      }
    }
  }
  return csv + "\n";
}

template <class Name>
struct PlotAxis {
  Name name;
  const char* label;
  double scale = 1;
};

std::string plot(const v1::StudyReport& report, const PlotAxis<Column>& across, const PlotAxis<Column>& up) {
  ScatterPlot plot{printable(report.study().name()), across.label, up.label};
  for (int i = 0; i < report.points_size(); ++i) {
    const Band* x = find_band(report.points(i), across.name->name);
    const Band* y = find_band(report.points(i), up.name->name);
    if (x == nullptr || y == nullptr) continue;
    const std::string settings = printable(point_label(report, i));
    const int jobs = report.points(i).members_size();
    ScatterPlot::Curve& curve = plot.curves.emplace_back();
    curve.label = (settings.empty() ? "" : settings + ": ") +
                  (jobs == 1 ? "one job" : fmt::format("mean ± deviation of {} jobs", jobs));
    if (const int unpeaked = jobs_without_peak(report, i)) curve.label += fmt::format(", no peak in {}", unpeaked);
    for (int row = 0; row < x->mean_size(); ++row) {
      curve.points.push_back({across.scale * x->mean(row), up.scale * y->mean(row), across.scale * x->deviation(row),
                              up.scale * y->deviation(row)});
    }
  }
  return to_svg(plot);
}

// One figure against another, with a mark for each point of the sweep. Empty if fewer than two have both.
std::string figure_plot(const v1::StudyReport& report, const PlotAxis<Figure>& across, const PlotAxis<Figure>& up) {
  ScatterPlot::Curve curve{"mean ± deviation over the seeds"};
  for (const Point& point : report.points()) {
    const Statistic* x = find_figure(point, across.name->name);
    const Statistic* y = find_figure(point, up.name->name);
    if (x != nullptr && y != nullptr) curve.points.push_back({x->mean(), y->mean(), x->deviation(), y->deviation()});
  }
  if (curve.points.size() < 2) return "";
  std::ranges::sort(curve.points, {}, &ScatterPlot::Point::x);
  return to_svg(ScatterPlot{printable(report.study().name()), across.label, up.label, {curve}, true});
}

}  // namespace

std::string job_folder_name(std::uint64_t job_id) { return fmt::format("job-{}", job_id); }

std::string point_label(const v1::StudyReport& report, int point) {
  if (!report.points(point).name().empty()) return report.points(point).name();
  std::vector<std::string> parts;
  for (const v1::Setting& setting : report.points(point).settings())
    parts.push_back(setting.key() + "=" + setting.value());
  return fmt::to_string(fmt::join(parts, ", "));
}

int jobs_without_peak(const v1::StudyReport& report, int point) {
  const auto needs_peak = [](const Statistic& figure) {
    const std::optional<Figure> kind = Figure::find(figure.key());
    return kind && (*kind)->needs_peak();
  };
  const Statistic* reached = find_figure(report.points(point), Figure("peak_reached")->name);
  if (reached == nullptr || std::ranges::none_of(report.points(point).figures(), needs_peak)) return 0;
  return static_cast<int>(std::ranges::count(reached->values(), 0.0));
}

int jobs_with_warnings(const v1::StudyReport& report, int point) {
  std::set<std::uint64_t> jobs;
  for (const v1::StudyReport::Warning& warning : report.points(point).warnings())
    jobs.insert(warning.job_ids().begin(), warning.job_ids().end());
  return static_cast<int>(jobs.size());
}

v1::StudyReport pooled(const v1::StudyReport& report) {
  if (!report.has_overall()) return report;
  v1::StudyReport together;
  *together.mutable_study() = report.study();
  *together.add_points() = report.overall();
  return together;
}

std::map<std::string, std::string> study_files(const v1::StudyReport& report) {
  std::map<std::string, std::string> files = {
      {"results.csv", results_table(report)},
      {"jobs.csv", jobs_table(report)},
      {"warnings.csv", warnings_table(report)},
      {"comparison.csv", comparison_table(report)},
      {"comparison.svg", comparison_plot(report)},
      {"curves.csv", curves_table(report)},
      {"curves.svg", plot(report, {"displacement_mm", "Displacement (mm)"}, {"load_N", "Load (kN)", 1e-3})},
      {"stress-strain.svg", plot(report, {"strain", "Strain (%)", 100}, {"stress_MPa", "Stress (MPa)"})},
      {"yield.svg", figure_plot(report, {"yield_p_MPa", "p (MPa)"}, {"yield_q_MPa", "q (MPa)"})},
      {"dilatancy.svg",
       figure_plot(report, {"yield_stress_ratio", "q/p at yield"}, {"dilatancy_ratio", "Dilatancy ratio"})}};
  if (report.has_overall()) {
    // A curve for each draw would hide the others.
    const std::map<std::string, std::string> together = study_files(pooled(report));
    for (const char* name : {"curves.svg", "stress-strain.svg", "curves.csv"}) files[name] = together.at(name);
    files["overall.csv"] = together.at("results.csv");
  }
  if (report.has_prediction())
    files.insert({{"prediction.json", prediction_json(report)}, {"prediction.svg", prediction_plot(report)}});
  std::erase_if(files, [](const auto& file) { return file.second.empty(); });
  return files;
}

}  // namespace ldpm
