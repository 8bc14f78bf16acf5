#include <fmt/format.h>

#include "common/job_folder.h"
#include "report/files/amounts.h"
#include "report/pages/reports.h"
#include "report/pages/sections.h"
#include "spec/toml_writer.h"

namespace ldpm {
namespace {

constexpr int kFitDigits = 4;

void add_parameters(ReportPage& page, const v1::Fit& fit) {
  std::vector<ReportPage::Row> rows;
  std::vector<ReportPage::Row> correlations;
  ReportPage::Row numbers = {"Correlation"};
  for (const v1::Fit::Parameter& parameter : fit.parameters()) {
    const char* remark = !parameter.advice().empty() ? "not determined"
                         : parameter.assumed()       ? "rests on the Model Code"
                                                     : "";
    rows.push_back({parameter.name(), parameter.unit(), rounded_text(parameter.value(), kFitDigits),
                    parameter.has_deviation() ? rounded_text(parameter.deviation(), 2) : "", remark});
    if (parameter.correlations().empty()) continue;
    numbers.push_back(std::to_string(numbers.size()));
    ReportPage::Row& row = correlations.emplace_back(ReportPage::Row{numbers.back() + ". " + parameter.name()});
    for (const double value : parameter.correlations()) row.push_back(fmt::format("{:.2f}", value));
  }
  page.heading("Parameters");
  page.table({"Parameter", "Unit", "Value", "Deviation", ""}, rows);
  if (correlations.size() > 1) page.table(numbers, correlations);
}

void add_measurements(ReportPage& page, const v1::DocumentOrder& order) {
  std::vector<ReportPage::Row> rows;
  for (const v1::Fit::Test& test : order.fit().tests()) {
    for (const v1::Fit::Figure& figure : test.figures()) {
      rows.push_back({test.name() + ": " + figure.name() + (figure.assumed() ? ", assumed" : ""), figure.unit(),
                      rounded_text(figure.measured(), kFitDigits),
                      figure.has_simulated() ? rounded_text(figure.simulated(), kFitDigits) : ""});
    }
  }
  page.heading("Measured and simulated");
  page.table({"Figure", "Unit", "Measured", "ldpm"}, rows);
  if (!order.fit().tests().empty()) page.plot(order.fit_svg(), "The curves of each test.");
}

}  // namespace

std::string fit_page(const v1::DocumentOrder& order) {
  const v1::Fit& fit = order.fit();
  ReportPage page = begin_page(fit.name(), "A fit", order);
  if (fit.state() != v1::Fit::SUCCEEDED) {
    page.finding("The fit did not succeed, so its parameters are not to be used. " + fit.error());
  } else {
    page.finding(fmt::format("After {} runs, the material {} all of the measurements.", fit.runs(),
                             fit.matches() ? "matches" : "does not match"));
  }
  page.warnings({fit.warnings().begin(), fit.warnings().end()});
  add_parameters(page, fit);
  add_measurements(page, order);
  page.heading("Assumptions");
  std::vector<std::string> notes = {"The parameters hold for the mix below, and for no other mix.min_size."};
  notes.insert(notes.end(), fit.notes().begin(), fit.notes().end());
  for (const v1::Fit::Test& test : fit.tests()) {
    for (const std::string& note : test.notes()) notes.push_back(test.name() + ": " + note);
  }
  page.list(notes);
  page.heading("Set-ups");
  for (const v1::Fit::Test& test : fit.tests()) {
    if (!test.has_job()) continue;
    v1::JobSpec job = test.job();
    *job.mutable_material() = fit.material().material();
    draw_set_up(page, job, JobFolder{order.job_folder()}.inputs(), test.name());
  }
  page.heading("Material");
  list_material(page, fit.material());
  page.code(to_toml(fit.material(), ""));
  if (!fit.has_given()) return page.html();
  page.heading("To reproduce it");
  page.paragraph("Give this file, and the files that it names, to ldpm fit.");
  page.code(to_toml(fit.given(), ""));
  return page.html();
}

}  // namespace ldpm
