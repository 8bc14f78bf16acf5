#include "server/service/studies/study_report.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>

#include "common/files.h"
#include "common/results/figures.h"
#include "common/text.h"
#include "server/service/studies/curve_alignment.h"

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

SampledCurve read_curve(const fs::path& path) {
  std::ifstream file(path);
  std::string line;
  std::getline(file, line);
  const std::vector<std::string_view> header = split(line, ',');
  std::vector<std::size_t> places;
  const auto add_place = [&](Column column) {
    places.push_back(std::ranges::find(header, column->name) - header.begin());
  };
  std::ranges::for_each(kMainColumns, add_place);
  add_place("time_s");
  add_place("stage");
  SampledCurve curve;
  for (std::vector<double> row; std::getline(file, line); row.clear()) {
    const std::vector<std::string_view> cells = split(line, ',');
    for (const std::size_t place : places) {
      const std::optional<double> value = place < cells.size() ? parse_number(cells[place]) : std::nullopt;
      if (!value) return curve;
      row.push_back(*value);
    }
    curve.push_back({{row[0], row[1], row[2], row[3]}, row[4], row[5]});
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

void add_bands(const std::vector<SampledCurve>& aligned, v1::StudyReport::Point& point) {
  for (std::size_t column = 0; column < kMainColumns.size() && !aligned.empty(); ++column) {
    v1::StudyReport::Band& band = *point.add_bands();
    band.set_column(std::string(kMainColumns[column]->name));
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

}  // namespace

v1::StudyReport build_study_report(const v1::Study& study,
                                   const std::function<std::optional<SucceededJob>(std::uint64_t id)>& find_job) {
  v1::StudyReport report;
  *report.mutable_study() = study;
  const std::size_t most = std::max<std::size_t>(2, kMostSamples / std::max(1, study.points_size()));
  std::size_t warning_room = kMostWarningBytes;
  for (const v1::Study::Point& planned : study.points()) {
    v1::StudyReport::Point& point = *report.add_points();
    *point.mutable_settings() = planned.settings();
    point.set_name(planned.name());
    std::vector<Json> summaries;
    std::vector<SampledCurve> curves;
    bool dynamic = false;
    for (const v1::Study::Member& member : planned.members()) {
      const std::optional<SucceededJob> job = find_job(member.job_id());
      if (!job) continue;
      Json summary = Json::parse(std::ifstream(job->results / "summary.json"), nullptr, false);
      if (!summary.is_object()) continue;
      *point.add_members() = member;
      summaries.push_back(std::move(summary));
      curves.push_back(read_curve(job->results / "curve.csv"));
      dynamic = dynamic || is_dynamic(job->results);
      add_warnings(member.job_id(), job->warnings, warning_room, point);
    }
    if (summaries.empty()) continue;
    count_peaks(summaries);
    add_figures(summaries, point);
    add_bands(align_curves(curves, dynamic, std::min(kWantedSamples, most), most), point);
  }
  if (const std::optional<Figure> figure = Figure::find(study.measured_figure())) add_comparison(*figure, report);
  return report;
}

}  // namespace ldpm
