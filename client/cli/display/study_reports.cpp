#include "client/cli/display/study_reports.h"

#include <fmt/format.h>

#include "client/cli/display/reports.h"
#include "client/cli/display/terminal.h"
#include "client/cli/display/wording.h"
#include "common/results/figures.h"
#include "report/files/amounts.h"
#include "report/files/comparison_files.h"
#include "report/files/prediction_files.h"
#include "report/files/study_files.h"

namespace ldpm {
namespace {

unsigned job_count(const v1::Study& study) {
  return study.queued() + study.running() + study.succeeded() + study.failed() + study.cancelled();
}

const char* state_name(const v1::Study& study) {
  if (!has_ended(study)) return study.queued() == job_count(study) ? "QUEUED" : "RUNNING";
  if (study.failed() > 0) return "FAILED";
  return study.cancelled() > 0 ? "CANCELLED" : "SUCCEEDED";
}

std::string json_with_state(const v1::Study& study) {
  const std::string fields = to_json(study).substr(1);
  return fmt::format(R"({{"state":"{}"{}{})", state_name(study), fields == "}" ? "" : ",", fields);
}

void print_figures(const v1::StudyReport::Point& point, int without_peak) {
  constexpr std::string_view kRow = "  {:<28} {:>10} {:>10} {:>8}";
  print_line(stdout, fmt::format(kRow, "FIGURE", "MEAN", "DEVIATION", "SCATTER"));
  for (const v1::StudyReport::Figure& figure : point.figures()) {
    const std::optional<Figure> kind = Figure::find(figure.key());
    if (!kind || !(*kind)->is_in(FigureKind::kCompared)) continue;
    if ((*kind)->role == FigureKind::kHarm && figure.mean() <= 0) continue;
    if (without_peak > 0 && (*kind)->needs_peak()) {
      print_line(stdout, fmt::format("  {:<28} none: {} of {} jobs passed no peak", figure.key(), without_peak,
                                     point.members_size()));
      continue;
    }
    const bool is_so_far = without_peak > 0 && (*kind)->role == FigureKind::kPeak;
    const bool has_share = figure.has_deviation() && figure.mean() != 0;
    print_line(
        stdout,
        fmt::format(kRow, figure.key() + (is_so_far ? " (so far)" : ""), rounded_text(figure.mean(), 4),
                    figure.has_deviation() ? rounded_text(figure.deviation(), 3) : "-",
                    has_share ? fmt::format("{:.1f}%", 100 * figure.deviation() / std::abs(figure.mean())) : "-"));
  }
}

void print_point_warnings(const v1::StudyReport::Point& point) {
  for (const v1::StudyReport::Warning& warning : point.warnings()) {
    print_line(stdout, fmt::format("  warning: job{} {}: {}", warning.job_ids_size() > 1 ? "s" : "",
                                   fmt::join(warning.job_ids(), ", "), warning.text()));
  }
}

void print_comparison(const v1::StudyReport& report) {
  if (!report.has_comparison()) return;
  constexpr std::string_view kRow = "  {:<28} {:>10} {:>10} {:>7}{}";
  print_line(stdout, "");
  print_line(stdout, fmt::format(kRow, report.comparison().figure(), "MEASURED", "COMPUTED", "RATIO", ""));
  for (const auto& [name, measured, computed, ratio, omission] : comparison_rows(report))
    print_line(stdout, fmt::format(kRow, name, measured, computed, ratio, omission.empty() ? "" : "  " + omission));
  print_line(stdout, comparison_verdict(report.comparison()));
}

void print_points(const v1::StudyReport& report, ReportWarnings warnings) {
  for (int i = 0; i < report.points_size(); ++i) {
    const std::string settings = point_label(report, i);
    const int jobs = report.points(i).members_size();
    print_line(stdout, "");
    print_line(stdout, fmt::format("{}{} job{} succeeded", settings.empty() ? "" : settings + ": ", jobs,
                                   jobs == 1 ? "" : "s"));
    if (jobs > 0) print_figures(report.points(i), jobs_without_peak(report, i));
    if (warnings == ReportWarnings::kInFull) {
      print_point_warnings(report.points(i));
    } else if (const int warned = jobs_with_warnings(report, i)) {
      print_line(stdout, fmt::format("  {} of {} jobs have warnings, which warnings.csv lists", warned, jobs));
    }
  }
}

void print_prediction(const v1::Prediction& prediction) {
  constexpr std::string_view kRow = "  {:<30} {:>9} {:>9} {:>9} {:>9} {:>15}";
  constexpr int kDigits = 3;
  for (const v1::Notice& notice : prediction.notices()) print_line(stderr, "warning: " + notice.text());
  if (prediction.figures().empty()) return;
  print_line(stdout, "");
  print_line(stdout, fmt::format(kRow, "FIGURE", "MEAN", "DEVIATION", "2.5%", "97.5%", "CHARACTERISTIC"));
  for (const v1::Prediction::Figure& figure : prediction.figures()) {
    print_line(stdout, fmt::format(kRow, figure.key() + (figure.has_model_error() ? "" : " *"),
                                   rounded_text(figure.mean(), kDigits), rounded_text(figure.deviation(), 2),
                                   rounded_text(figure.low(), kDigits), rounded_text(figure.high(), kDigits),
                                   rounded_text(figure.characteristic(), kDigits)));
  }
  print_line(stdout, "  * without the model's error, which has been measured for strengths alone");
  print_line(stdout, "");
  print_line(stdout,
             fmt::format("The sources of doubt in {}, from {} runs:", prediction.figures(0).key(), prediction.runs()));
  for (const v1::Prediction::Source& source : prediction.figures(0).sources())
    print_line(stdout, fmt::format("  {:<34} {:>3.0f}%", source_label(source), 100 * source.share()));
  print_line(stdout, prediction.advice());
}

}  // namespace

bool has_ended(const v1::Study& study) { return study.queued() + study.running() == 0; }

std::string study_title(const v1::Study& study) {
  return title_text(study.has_design() ? "Prediction s" : "Study s", study.id(), study.name());
}

std::string study_counts(const v1::Study& study) {
  std::string text = fmt::format("{} of {} jobs succeeded", study.succeeded(), job_count(study));
  const auto add = [&](unsigned count, const char* state) {
    text += count > 0 ? fmt::format(", {} {}", count, state) : "";
  };
  add(study.running(), "running");
  add(study.queued(), "queued");
  add(study.failed(), "failed");
  add(study.cancelled(), "cancelled");
  return text;
}

void print_status(const v1::Study& study) {
  print_line(stdout, study_title(study));
  print_row("State", state_name(study));
  print_row("Progress", study_counts(study));
  print_row("Submitted", local_time(study.create_time()));
  print_row("Owner", study.owner());
}

void print_table(const std::vector<v1::Study>& studies) {
  constexpr std::string_view kRow = "{:>6}  {:<9}  {:>9}  {:<19}  {:<12}  {}";
  print_line(stdout, fmt::format(kRow, "ID", "STATE", "SUCCEEDED", "SUBMITTED", "OWNER", "NAME"));
  for (const v1::Study& study : studies) {
    print_line(stdout, fmt::format(kRow, fmt::format("s{}", study.id()), state_name(study),
                                   fmt::format("{}/{}", study.succeeded(), job_count(study)),
                                   local_time(study.create_time()), study.owner(), study.name()));
  }
}

void print_json(const v1::Study& study) { print_raw(stdout, json_with_state(study) + "\n"); }

void print_json_array(const std::vector<v1::Study>& studies) { print_json_array(studies, json_with_state); }

void print_report(const v1::StudyReport& report, ReportWarnings warnings) {
  print_line(stdout, study_title(report.study()));
  if (report.has_prediction()) {
    print_prediction(report.prediction());
  } else {
    print_points(pooled(report), warnings);
  }
  print_comparison(report);
  if (!has_ended(report.study()))
    print_line(stderr, "warning: the study is not complete: " + study_counts(report.study()));
}

}  // namespace ldpm
