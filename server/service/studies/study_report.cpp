#include "server/service/studies/study_report.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>

#include "common/files.h"
#include "common/results/figures.h"
#include "common/text.h"
#include "server/service/studies/curve_alignment.h"
#include "server/service/studies/prediction.h"

namespace ldpm {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::size_t kWantedSamples = 400;
// Over all points of a study. At 128 bytes each, they take 1.5 MB of the 4 MiB that a message may have.
constexpr std::size_t kMostSamples = 12000;
// Likewise over all points, so that a thousand jobs with warnings of their own still fit that message.
constexpr std::size_t kMostWarningBytes = 800'000;
constexpr const char* kMoreWarnings = "there are more warnings than a report can hold; see each job's own";
constexpr std::string_view kPeakReached = Figure("peak_reached")->name;
constexpr std::string_view kFormatVersion = Figure("format_version")->name;

struct Statistics {
  double mean = 0;
  double deviation = 0;  // of the sample; 0 for a single value
};

// Sums are taken from the first value, so that equal values have no deviation at all.
Statistics statistics_of(const std::vector<double>& values) {
  const auto count = static_cast<double>(values.size());
  double shift = 0;
  for (const double value : values) shift += (value - values[0]) / count;
  const double mean = values[0] + shift;
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return {mean, count > 1 ? std::sqrt(squares / (count - 1)) : 0};
}

// Makes it a figure of 1 or 0. A job of an earlier release does not say, and counts as having reached its peak.
void count_peaks(std::vector<Json>& summaries) {
  if (std::ranges::none_of(summaries, [](const Json& summary) { return summary.contains(kPeakReached); })) return;
  for (Json& summary : summaries) summary[kPeakReached] = summary[kPeakReached] == false ? 0 : 1;
}

// `room` is the number of bytes that new texts may still take.
void add_warnings(std::uint64_t job_id, const std::vector<std::string>& texts, std::size_t& room,
                  v1::StudyReport::Point& point) {
  const auto find = [&](const std::string& text) -> v1::StudyReport::Warning* {
    const auto found = std::ranges::find(*point.mutable_warnings(), text, &v1::StudyReport::Warning::text);
    return found == point.mutable_warnings()->end() ? nullptr : &*found;
  };
  for (const std::string& own : texts) {
    const std::string text = own.size() <= room || find(own) != nullptr ? own : kMoreWarnings;
    v1::StudyReport::Warning* warning = find(text);
    if (warning == nullptr) {
      warning = point.add_warnings();
      warning->set_text(text);
      room -= std::min(room, text.size());
    }
    if (std::ranges::count(warning->job_ids(), job_id) == 0) warning->add_job_ids(job_id);
  }
}

// A figure that some job lacks is left out, since its values could not be matched with the members.
void add_figures(const std::vector<Json>& summaries, v1::StudyReport::Point& point) {
  for (const auto& entry : summaries[0].items()) {
    std::vector<double> values;
    for (const Json& summary : summaries) {
      const auto found = summary.find(entry.key());
      if (found != summary.end() && found->is_number()) values.push_back(found->get<double>());
    }
    if (values.size() < summaries.size() || entry.key() == kFormatVersion) continue;
    v1::StudyReport::Figure& figure = *point.add_figures();
    const Statistics statistics = statistics_of(values);
    figure.set_key(entry.key());
    figure.mutable_values()->Add(values.begin(), values.end());
    figure.set_mean(statistics.mean);
    if (values.size() > 1) figure.set_deviation(statistics.deviation);
  }
}

// The main columns, and then the time and the other gauges.
std::vector<std::string> gauge_columns(const fs::path& path) {
  std::ifstream file(path);
  std::string line;
  std::getline(file, line);
  std::vector<std::string> names;
  names.reserve(kMainColumns.size());
  for (const Column column : kMainColumns) names.emplace_back(column->name);
  for (const std::string_view name : split(line, ',')) {
    const std::optional<Column> declared = Column::find(name);
    const bool is_gauge = !declared || !(*declared)->gauge.empty() || declared == Column("time_s");
    if (is_gauge && !name.empty() && std::ranges::count(names, name) == 0) names.emplace_back(name);
  }
  return names;
}

SampledCurve read_curve(const fs::path& path, std::vector<std::string> columns) {
  std::ifstream file(path);
  std::string line;
  std::getline(file, line);
  const std::vector<std::string_view> header = split(line, ',');
  columns.insert(columns.end(), {std::string(Column("time_s")->name), std::string(Column("stage")->name)});
  std::vector<std::size_t> places;
  places.reserve(columns.size());
  for (const std::string& name : columns) places.push_back(std::ranges::find(header, name) - header.begin());
  SampledCurve curve;
  for (std::vector<double> row; std::getline(file, line); row.clear()) {
    const std::vector<std::string_view> cells = split(line, ',');
    for (const std::size_t place : places) {
      const std::optional<double> value = place < cells.size() ? parse_number(cells[place]) : std::nullopt;
      if (!value) return curve;
      row.push_back(*value);
    }
    curve.push_back({{row.begin(), row.end() - 2}, row[row.size() - 2], row.back()});
  }
  return curve;
}

// The resolved job is our own writer's, so the line has one spelling.
bool is_dynamic(const fs::path& results) {
  std::ifstream file(results / "job.toml");
  for (std::string line; std::getline(file, line);) {
    if (line == R"(mode = "dynamic")") return true;
  }
  return false;
}

void add_bands(const std::vector<SampledCurve>& aligned, const std::vector<std::string>& columns,
               v1::StudyReport::Point& point) {
  for (std::size_t column = 0; column < columns.size() && !aligned.empty(); ++column) {
    v1::StudyReport::Band& band = column < kMainColumns.size() ? *point.add_bands() : *point.add_gauge_bands();
    band.set_column(columns[column]);
    for (std::size_t sample = 0; sample < aligned[0].size(); ++sample) {
      std::vector<double> values;
      values.reserve(aligned.size());
      for (const SampledCurve& curve : aligned) values.push_back(curve[sample].values[column]);
      const Statistics statistics = statistics_of(values);
      band.add_mean(statistics.mean);
      band.add_deviation(statistics.deviation);
      band.add_least(std::ranges::min(values));
      band.add_greatest(std::ranges::max(values));
    }
  }
}

v1::StudyReport::Comparison::Row compared(Figure figure, double measured, const v1::StudyReport::Point& point) {
  const auto find = [&](std::string_view key) {
    return std::ranges::find(point.figures(), key, &v1::StudyReport::Figure::key);
  };
  v1::StudyReport::Comparison::Row row;
  row.set_measured(measured);
  const auto computed = find(figure->name);
  if (computed == point.figures().end()) {
    row.set_omission(point.members().empty() ? "no job has succeeded" : "a job lacks this figure");
    return row;
  }
  row.set_computed(computed->mean());
  const auto peaks = find(kPeakReached);
  const bool is_at_peak = figure->needs_peak() || figure->role == FigureKind::kPeak ||
                          figure->name.find("_at_peak") != std::string_view::npos;
  if (is_at_peak && peaks != point.figures().end() && peaks->mean() < 1) {
    row.set_omission("a job passed no peak");
  } else if (computed->mean() <= 0) {
    row.set_omission("the computed value is not above 0");
  } else {
    row.set_ratio(measured / computed->mean());
  }
  return row;
}

void add_comparison(Figure figure, v1::StudyReport& report) {
  v1::StudyReport::Comparison& comparison = *report.mutable_comparison();
  comparison.set_figure(std::string(figure->name));
  std::vector<double> ratios;
  for (int i = 0; i < report.points_size(); ++i) {
    const v1::Study::Point& planned = report.study().points(i);
    if (!planned.has_measured()) continue;
    auto& row = *comparison.add_rows() = compared(figure, planned.measured(), report.points(i));
    row.set_point(i);
    if (row.has_ratio()) ratios.push_back(row.ratio());
  }
  if (ratios.empty()) return;
  const Statistics statistics = statistics_of(ratios);
  comparison.set_mean(statistics.mean);
  if (ratios.size() > 1) comparison.set_variation(statistics.deviation / statistics.mean);
}

struct EndedRun {
  v1::Study::Member member;
  SucceededJob job;
  Json summary;
  std::vector<double> scores;
};

// `most` is the number of samples that the point may have, if it has the main columns alone.
void describe_runs(std::span<const EndedRun> runs, std::size_t most, std::size_t& warning_room,
                   v1::StudyReport::Point& point) {
  if (runs.empty()) return;
  const std::vector<std::string> columns = gauge_columns(runs[0].job.results / "curve.csv");
  std::vector<Json> summaries;
  std::vector<SampledCurve> curves;
  bool dynamic = false;
  for (const EndedRun& run : runs) {
    *point.add_members() = run.member;
    summaries.push_back(run.summary);
    curves.push_back(read_curve(run.job.results / "curve.csv", columns));
    dynamic = dynamic || is_dynamic(run.job.results);
    add_warnings(run.member.job_id(), run.job.warnings, warning_room, point);
  }
  count_peaks(summaries);
  add_figures(summaries, point);
  most = std::max<std::size_t>(2, most * kMainColumns.size() / columns.size());
  add_bands(align_curves(curves, dynamic, std::min(kWantedSamples, most), most), columns, point);
}

DrawnRun drawn_run(const EndedRun& run) {
  const Json& summary = run.summary;
  DrawnRun drawn{.scores = run.scores,
                 .has_peaked = summary.value(kPeakReached, false),
                 .kind = Tested::find(summary.value(Figure("tested_kind")->name, "")),
                 .untested = summary.value(Figure("untested")->name, std::vector<std::string>())};
  for (const auto& entry : summary.items()) {
    if (entry.value().is_number()) drawn.figures[entry.key()] = entry.value().get<double>();
  }
  for (const Json& notice : summary.value(Figure("notices")->name, Json::array())) {
    if (const std::optional<NoticeCode> code = NoticeCode::find(notice.value("code", "")))
      drawn.notices.push_back({*code, notice.value("key", ""), notice.value("text", "")});
  }
  return drawn;
}

}  // namespace

v1::StudyReport build_study_report(const v1::Study& study,
                                   const std::function<std::optional<SucceededJob>(std::uint64_t id)>& find_job) {
  v1::StudyReport report;
  *report.mutable_study() = study;
  const bool is_drawn = study.has_design() || (!study.points().empty() && !study.points(0).scores().empty());
  const std::size_t most = kMostSamples / std::max(1, study.points_size()) / (is_drawn ? 2 : 1);
  std::size_t warning_room = kMostWarningBytes;
  std::vector<EndedRun> runs;
  for (const v1::Study::Point& planned : study.points()) {
    v1::StudyReport::Point& point = *report.add_points();
    *point.mutable_settings() = planned.settings();
    point.set_name(planned.name());
    if (!is_drawn) runs.clear();
    const std::size_t first = runs.size();
    for (const v1::Study::Member& member : planned.members()) {
      const std::optional<SucceededJob> job = find_job(member.job_id());
      if (!job) continue;
      Json summary = Json::parse(std::ifstream(job->results / "summary.json"), nullptr, false);
      if (summary.is_object())
        runs.push_back({member, *job, std::move(summary), {planned.scores().begin(), planned.scores().end()}});
    }
    describe_runs(std::span(runs).subspan(first), most, warning_room, point);
  }
  if (is_drawn) describe_runs(runs, kMostSamples / 2, warning_room, *report.mutable_overall());
  if (study.has_design()) {
    std::vector<DrawnRun> drawn;
    std::ranges::transform(runs, std::back_inserter(drawn), drawn_run);
    *report.mutable_prediction() = predict(study, drawn, report.overall());
  }
  if (const std::optional<Figure> figure = Figure::find(study.measured_figure())) add_comparison(*figure, report);
  return report;
}

}  // namespace ldpm
