#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "report/files/amounts.h"
#include "report/files/comparison_files.h"
#include "report/files/prediction_files.h"
#include "report/files/study_files.h"
#include "report/pages/reports.h"
#include "report/pages/sections.h"

namespace ldpm {
namespace {

void add_finding(ReportPage& page, const v1::Prediction& prediction) {
  if (prediction.figures().empty()) return page.finding("Too few runs have succeeded for a prediction.");
  const v1::Prediction::Figure& main = prediction.figures(0);
  const std::optional<Figure> figure = Figure::find(main.key());
  if (!figure) return;
  const AmountFormat format(*figure, main.mean());
  page.finding(fmt::format("{}: {}, with a 95% interval from {} to {}. The characteristic value (5%) is {}.",
                           (*figure)->label, format.with_unit(main.mean()), format.number(main.low()),
                           format.with_unit(main.high()), format.with_unit(main.characteristic())));
}

void add_prediction(ReportPage& page, const v1::StudyReport& report) {
  const v1::Prediction& prediction = report.prediction();
  std::vector<ReportPage::Row> rows;
  for (const v1::Prediction::Figure& each : prediction.figures()) {
    const std::optional<Figure> figure = Figure::find(each.key());
    if (!figure) continue;
    const AmountFormat format(*figure, each.mean());
    rows.push_back({std::string((*figure)->label) + (each.has_model_error() ? "" : " *"), format.unit(),
                    format.number(each.mean()), format.number(each.deviation(), 2),
                    format.number(each.low()) + " to " + format.number(each.high()),
                    format.number(each.characteristic()), format.number(each.computed())});
  }
  if (rows.empty()) return;
  page.heading("Figures");
  page.table({"Figure", "Unit", "Mean", "Deviation", "95% interval", "Characteristic", "As computed"}, rows);
  page.paragraph(fmt::format(
      "They come from {} runs, and hold no safety factor. The last column is the mean of the runs, before the model's "
      "error is applied. That error has been measured for strengths alone, so the rows marked * leave it out.",
      prediction.runs()));
  page.plot(prediction_plot(report), "The predicted curve.");
  page.heading("Sources of doubt");
  rows.clear();
  for (const v1::Prediction::Source& source : prediction.figures(0).sources())
    rows.push_back({source_label(source), fmt::format("{:.0f}%", 100 * source.share()), source.test()});
  page.table({"Source", "Share of the variance", "Narrowed by"}, rows, /*holds_words=*/true);
  page.paragraph(prediction.advice());
}

void add_means(ReportPage& page, const v1::StudyReport::Point& point, const std::string& label, int without_peak) {
  std::vector<ReportPage::Row> rows;
  for (const v1::StudyReport::Figure& each : point.figures()) {
    const std::optional<Figure> figure = Figure::find(each.key());
    if (!figure || !(*figure)->is_in(FigureKind::kCompared) || (without_peak > 0 && (*figure)->needs_peak())) continue;
    const AmountFormat format(*figure, each.mean());
    rows.push_back(
        {std::string((*figure)->label) + (without_peak > 0 && (*figure)->role == FigureKind::kPeak ? ", so far" : ""),
         format.unit(), format.number(each.mean(), 4), each.has_deviation() ? format.number(each.deviation(), 2) : ""});
  }
  page.table({fmt::format("{}{}{} of the jobs", label, label.empty() ? "" : ": ", point.members_size()), "Unit", "Mean",
              "Deviation"},
             rows);
}

void add_statistics(ReportPage& page, const v1::StudyReport& report) {
  const std::map<std::string, std::string> files = study_files(report);
  if (report.has_comparison()) {
    page.heading("Measured and computed");
    std::vector<ReportPage::Row> rows;
    for (const auto& row : comparison_rows(report)) rows.emplace_back(row.begin(), row.end());
    page.table({report.comparison().figure(), "Measured", "Computed", "Ratio", ""}, rows);
    page.plot(comparison_plot(report), comparison_verdict(report.comparison()) + ".");
  }
  page.heading("Figures");
  page.paragraph(
      "A deviation is the scatter of these jobs alone. It leaves out the model's error, and any doubt that the study "
      "does not vary.");
  const v1::StudyReport shown = pooled(report);
  for (int i = 0; i < shown.points_size(); ++i)
    add_means(page, shown.points(i), point_label(shown, i), jobs_without_peak(shown, i));
  for (const char* name : {"curves.svg", "yield.svg"}) {
    if (files.contains(name)) page.plot(files.at(name), "Means, with one deviation either way.");
  }
}

std::vector<std::string> study_warnings(const v1::StudyReport& report) {
  std::vector<std::string> texts;
  for (const v1::Notice& notice : report.prediction().notices()) texts.push_back(notice.text());
  if (report.has_prediction()) return texts;
  const v1::Study& study = report.study();
  if (const unsigned missing = study.queued() + study.running() + study.failed() + study.cancelled())
    texts.push_back(fmt::format("{} of the jobs have not succeeded, and are left out", missing));
  for (const v1::StudyReport::Point& point : report.points()) {
    for (const v1::StudyReport::Warning& warning : point.warnings())
      texts.push_back(fmt::format("job {}: {}", fmt::join(warning.job_ids(), ", "), warning.text()));
  }
  return texts;
}

// With these and the typical job, each run can be made again.
void list_runs(ReportPage& page, const v1::Study& study) {
  page.heading("The jobs");
  ReportPage::Row headings = {"Jobs", "Seeds"};
  // A zero-width space lets a long key break.
  for (const v1::Setting& setting : study.points(0).settings()) {
    std::string& heading = headings.emplace_back();
    for (const char letter : setting.key()) heading += letter == '.' ? ".\u200B" : std::string(1, letter);
  }
  std::vector<ReportPage::Row> rows;
  for (const v1::Study::Point& point : study.points()) {
    std::vector<std::uint64_t> ids;
    std::vector<std::uint32_t> seeds;
    for (const v1::Study::Member& member : point.members()) {
      ids.push_back(member.job_id());
      seeds.push_back(member.seed());
    }
    ReportPage::Row& row = rows.emplace_back(
        ReportPage::Row{fmt::to_string(fmt::join(ids, ", ")), fmt::to_string(fmt::join(seeds, ", "))});
    for (const v1::Setting& setting : point.settings()) row.push_back(setting.value());
  }
  page.table(headings, rows);
}

}  // namespace

std::string study_page(const v1::DocumentOrder& order, const ResultSet& typical) {
  const v1::StudyReport& report = order.study();
  const bool is_prediction = report.has_prediction();
  ReportPage page = begin_page(report.study().name(), is_prediction ? "A prediction" : "A study", order);
  if (is_prediction) add_finding(page, report.prediction());
  page.warnings(study_warnings(report));
  is_prediction ? add_prediction(page, report) : add_statistics(page, report);
  page.heading("Assumptions");
  std::vector<std::string> assumptions(report.prediction().assumptions().begin(),
                                       report.prediction().assumptions().end());
  for (const std::string& text : is_prediction ? set_up_assumptions(typical.job()) : run_assumptions(typical))
    assumptions.push_back(text);
  page.list(assumptions);
  page.heading("Set-up");
  page.paragraph(
      fmt::format("The set-up, the material and the cracks are those of job {}, whose peak load is the median{}.",
                  order.job_id(), report.has_overall() || report.points_size() == 1 ? "" : " of the first setting"));
  draw_set_up(page, typical.job(), typical.inputs(), "The specimen, with all that holds, loads and measures it.");
  add_material(page, typical.job());
  if (is_prediction) page.paragraph("These values were drawn for that run, so they differ from those that were given.");
  add_cracks(page, typical);
  list_runs(page, report.study());
  add_reproduction(
      page, typical,
      {fmt::format("It is job {}. The table above has what sets each of the others apart from the job as it was "
                   "submitted.",
                   order.job_id())});
  return page.html();
}

}  // namespace ldpm
