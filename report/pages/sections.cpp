#include "report/pages/sections.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "common/results/figures.h"
#include "common/results/tested_kinds.h"
#include "common/version.h"
#include "core/job/draw.h"
#include "core/job/provenance.h"
#include "report/files/amounts.h"
#include "report/pages/crack_picture.h"
#include "spec/schema.h"
#include "spec/toml_writer.h"
#include "spec/uploads.h"

namespace ldpm {
namespace {

std::string text_in(const ResultSet& results, Figure figure) {
  const auto found = results.summary().find(figure->name);
  return found != results.summary().end() && found->is_string() ? found->get<std::string>() : "";
}

void add_key_rows(const pb::Message& table, const std::string& name, std::vector<ReportPage::Row>& rows) {
  constexpr int kDigits = 4;
  for (const pb::FieldDescriptor* field : fields_of(*table.GetDescriptor())) {
    // The job at the end has all the keys of the law.
    if (table.GetDescriptor() == v1::Material::descriptor() && !rule_of(*field).prominent() &&
        field->name() != "young_modulus")
      continue;
    if (field->cpp_type() != pb::FieldDescriptor::CPPTYPE_DOUBLE) continue;
    std::vector<std::string> values;
    for (const Entry& entry : entries_of(table, *field)) values.push_back(rounded_text(entry.number(), kDigits));
    if (values.empty() ||
        (table.GetDescriptor() == v1::Mix::descriptor() && field->name().find("surface") != std::string::npos))
      continue;
    rows.push_back({child_key(name, field->name()),
                    fmt::format("{} {}", fmt::join(values, ", "), rule_of(*field).unit()),
                    std::string(rule_of(*field).help().substr(0, rule_of(*field).help().find(';')))});
  }
}

}  // namespace

ReportPage begin_page(const std::string& name, const std::string& kind, const v1::DocumentOrder& order) {
  return {name.empty() ? "Untitled" : name,
          fmt::format("{} by ldpm {}{}{}", kind, version(), order.origin().empty() ? "" : " · ", order.origin())};
}

void draw_set_up(ReportPage& page, const v1::JobSpec& job, const std::filesystem::path& inputs,
                 const std::string& caption) {
  const v1::Drawing drawing = draw_job(job, inputs);
  page.picture(drawing.svg(), "image/svg+xml", caption);
  if (drawing.svg().empty()) page.paragraph("The set-up could not be drawn.");
}

void list_material(ReportPage& page, const v1::JobSpec& job) {
  std::vector<ReportPage::Row> rows;
  add_key_rows(job.datasheet(), "datasheet", rows);
  add_key_rows(job.mix(), "mix", rows);
  add_key_rows(job.voronoi(), "voronoi", rows);
  add_key_rows(job.material(), "material", rows);
  page.table({"Key", "Value", "Meaning"}, rows, /*holds_words=*/true);
}

void add_material(ReportPage& page, const v1::JobSpec& job) {
  page.heading("Material");
  page.paragraph("The material is " + material_origin(job) + ".");
  list_material(page, job);
}

void add_cracks(ReportPage& page, const ResultSet& results) {
  page.heading("Cracks");
  if (!results.has_snapshot("end")) page.paragraph("The job saved no snapshots.");
  for (const char* name : {"peak", "end"}) {
    if (!results.has_snapshot(name)) continue;
    page.picture(crack_picture(results.snapshot(name), results.snapshot_title(name), "", PictureFormat::kPng),
                 "image/png", fmt::format("The main cracks at the {} of the test, seen through the specimen.", name));
  }
  page.picture(results.file("cracks.svg"), "image/svg+xml",
               "The cracks on the faces at the end, as a lab would mark them.");
}

void add_reproduction(ReportPage& page, const ResultSet& results, const std::vector<std::string>& runs) {
  page.heading("To reproduce it");
  const std::string used = text_in(results, "version");
  page.paragraph(fmt::format(
      "Run the job below with ldpm {}. Every default is written out. The result is the same to the last digit on "
      "processors with the same instructions{}.",
      used.empty() ? version() : used, used.empty() ? "" : " (" + text_in(results, "instruction_set") + ")"));
  for (const std::string& sentence : runs) page.paragraph(sentence);
  if (!uploads_of(results.job()).empty())
    page.paragraph("The files that it names are kept with the results, in inputs/.");
  page.code(to_toml(results.job(), "inputs/"));
}

std::vector<std::string> set_up_assumptions(const v1::JobSpec& job) {
  std::vector<std::string> texts;
  if (job.has_datasheet())
    texts.emplace_back(
        "What the datasheet leaves out is taken from the fib Model Code 2010. Its figures are means, and not "
        "characteristic values.");
  if (job.mix().has_resolution())
    texts.push_back(fmt::format("The particles are coarsened to {:g} mm.", job.mix().resolution()));
  if (!job.specimen().symmetry().empty())
    texts.emplace_back("Only a symmetric part was simulated, and the figures are those of the whole.");
  if (!job.test().gravity()) texts.emplace_back("The specimen's weight is left out.");
  return texts;
}

std::vector<std::string> run_assumptions(const ResultSet& results) {
  const v1::JobSpec& job = results.job();
  std::vector<std::string> texts = set_up_assumptions(job);
  const std::optional<Tested> kind = Tested::find(text_in(results, "tested_kind"));
  if (!kind) {
    texts.emplace_back("No validated test is like this job, so the model's error in it is not known.");
    return texts;
  }
  const MemberStatistics& tests = (*kind)->statistics;
  texts.push_back(
      fmt::format("On {} {}, the reference strength over ldpm's was {:.2f} in the mean, and scattered by {:.0f}%. The "
                  "figures here are "
                  "not corrected for that.",
                  tests.count, (*kind)->evidence, tests.mean, 100 * tests.variation));
  std::vector<std::string> untested = untested_features(job);
  for (const auto& trait : results.summary().value(Figure("untested")->name, nlohmann::ordered_json::array())) {
    if (trait.is_string()) untested.push_back(trait);
  }
  if (!untested.empty())
    texts.push_back(fmt::format("The job lies outside those tests, since it has {}.", fmt::join(untested, ", and ")));
  return texts;
}

}  // namespace ldpm
