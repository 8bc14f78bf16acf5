#include <algorithm>

#include "report/files/amounts.h"
#include "report/pages/reports.h"
#include "report/pages/sections.h"

namespace ldpm {
namespace {

std::vector<std::string> job_warnings(const v1::DocumentOrder& order, const ResultSet& results) {
  std::vector<std::string> texts(order.warnings().begin(), order.warnings().end());
  if (!order.request().failure().empty())
    texts.insert(texts.begin(), "the job did not succeed, so all below covers only the part that was run: " +
                                    order.request().failure());
  for (const auto& text : results.summary().value(Figure("warnings")->name, nlohmann::ordered_json::array())) {
    if (text.is_string() && std::ranges::count(texts, text.get<std::string>()) == 0) texts.push_back(text);
  }
  return texts;
}

std::vector<ReportPage::Row> figure_rows(const nlohmann::ordered_json& summary) {
  constexpr int kDigits = 4;
  const auto reached = summary.find(Figure("peak_reached")->name);
  const bool lacks_peak = reached != summary.end() && *reached == false;
  std::vector<ReportPage::Row> rows;
  for (const auto& entry : summary.items()) {
    const std::optional<Figure> found = Figure::find(entry.key());
    if (!found || !entry.value().is_number()) continue;
    const Figure figure = *found;
    const bool is_of_run = figure->is_in(FigureKind::kEffort) && figure->role != FigureKind::kShare;
    if (is_of_run || figure->role == FigureKind::kNoAmount || (lacks_peak && figure->needs_peak())) continue;
    const double value = entry.value();
    rows.push_back(
        {std::string(figure->label), AmountFormat(figure, value).with_unit(value, kDigits) +
                                         (lacks_peak && figure->role == FigureKind::kPeak ? " so far" : "")});
  }
  return rows;
}

}  // namespace

std::string job_page(const v1::DocumentOrder& order, const ResultSet& results) {
  ReportPage page = begin_page(results.job().name(), "A simulation", order);
  page.warnings(job_warnings(order, results));
  page.heading("Figures");
  page.paragraph(
      "These are the figures of one simulated specimen. They hold no allowance for scatter, and no safety factor.");
  page.table({}, figure_rows(results.summary()));
  page.picture(results.file("curve.svg"), "image/svg+xml", "The curve of the test.");
  page.picture(results.file("sieve.svg"), "image/svg+xml", "The sieve curve.");
  page.heading("Set-up");
  draw_set_up(page, results.job(), results.inputs(), "The specimen, with all that holds, loads and measures it.");
  add_material(page, results.job());
  add_cracks(page, results);
  page.heading("Assumptions");
  page.list(run_assumptions(results));
  add_reproduction(page, results);
  return page.html();
}

}  // namespace ldpm
