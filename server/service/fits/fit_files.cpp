#include "server/service/fits/fit_files.h"

#include <fmt/format.h>
#include <cmath>
#include <nlohmann/json.hpp>

#include <array>
#include <utility>
#include <vector>

#include "common/svg_plot.h"
#include "common/version.h"
#include "spec/toml_writer.h"

namespace ldpm {
namespace {

using Json = nlohmann::ordered_json;

Json json_of(const v1::Fit::Test& test) {
  Json json = {
      {"name", test.name()}, {"x", test.x()}, {"y", test.y()}, {"notes", test.notes()}, {"figures", Json::object()}};
  if (test.has_misfit()) json["misfit"] = test.misfit();
  for (const v1::Fit::Figure& figure : test.figures()) {
    Json& entry = json["figures"][figure.name()] = {
        {"unit", figure.unit()}, {"measured", figure.measured()}, {"assumed", figure.assumed()}};
    if (figure.has_simulated()) entry["simulated"] = figure.simulated();
    if (figure.has_deviation()) entry["deviation"] = figure.deviation();
  }
  return json;
}

std::string fit_json(const v1::Fit& fit) {
  Json json = {{"format_version", 1},          {"version", version()},
               {"name", fit.name()},           {"state", v1::Fit::State_Name(fit.state())},
               {"runs", fit.runs()},           {"failed_runs", fit.failed_runs()},
               {"parameters", Json::object()}, {"correlations", Json::object()},
               {"tests", Json::array()},       {"notes", fit.notes()},
               {"warnings", fit.warnings()}};
  if (fit.has_matches()) json["matches"] = fit.matches();
  if (!fit.error().empty()) json["error"] = fit.error();
  for (const v1::Fit::Parameter& parameter : fit.parameters()) {
    Json& entry = json["parameters"][parameter.name()] = {{"value", parameter.value()},
                                                          {"unit", parameter.unit()},
                                                          {"start", parameter.start()},
                                                          {"assumed", parameter.assumed()}};
    if (!parameter.has_deviation()) continue;
    entry["deviation"] = parameter.deviation();
    entry["determined"] = parameter.advice().empty();
    if (!parameter.advice().empty()) entry["advice"] = parameter.advice();
    for (int i = 0; i < parameter.correlations_size(); ++i)
      json["correlations"][parameter.name()][fit.parameters(i).name()] = parameter.correlations(i);
  }
  for (const v1::Fit::Test& test : fit.tests()) json["tests"].push_back(json_of(test));
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

Panel panel_of(const v1::Fit::Test& test) {
  Panel panel{.title = test.name(), .x_label = test.x(), .y_label = test.y()};
  const auto add = [&](const auto& curves, Panel::Style style, const char* label) {
    for (const v1::Fit::Curve& curve : curves) {
      panel.lines.push_back({style,
                             std::exchange(label, ""),
                             {curve.x().begin(), curve.x().end()},
                             {curve.y().begin(), curve.y().end()}});
    }
  };
  if (!test.band().empty()) {
    add(std::array{test.band(0)}, Panel::Style::kArea, "measured band");
    Panel::Line& outline = panel.lines.back();
    outline.x.insert(outline.x.end(), test.band(1).x().rbegin(), test.band(1).x().rend());
    outline.y.insert(outline.y.end(), test.band(1).y().rbegin(), test.band(1).y().rend());
  }
  add(test.raw(), Panel::Style::kBackdrop, "as in the file");
  if (!test.earlier().empty()) add(std::array{test.earlier(0)}, Panel::Style::kDashed, "the start");
  add(test.measured(), Panel::Style::kReference, "measured, as fitted");
  add(test.simulated(), Panel::Style::kResult, "ldpm");
  for (const v1::Fit::Figure& figure : test.figures()) {
    panel.captions.push_back(
        fmt::format("{}: {} {:.5g} {}{}", figure.name(), figure.assumed() ? "assumed" : "measured", figure.measured(),
                    figure.unit(), figure.has_simulated() ? fmt::format(", ldpm {:.5g}", figure.simulated()) : ""));
  }
  return panel;
}

std::string material_toml(const v1::Fit& fit) {
  std::string text = "# Fitted by ldpm: " + toml_string(fit.name()) + ". A job takes it with material_file.\n";
  for (const v1::Fit::Parameter& parameter : fit.parameters()) {
    text += fmt::format("# {} = {:g} ± {:.2g}{}{}\n", parameter.name(), parameter.value(), parameter.deviation(),
                        parameter.assumed() ? ", assumed: it rests on the Model Code" : "",
                        parameter.advice().empty() ? "" : ", not determined by the data");
  }
  if (!fit.matches()) text += "# The model does not match all of the data; see fit.json.\n";
  return text + to_toml(fit.material(), "");
}

}  // namespace

v1::Provenance provenance_of(const v1::Fit& fit) {
  v1::Provenance provenance;
  provenance.set_fit(fit.name());
  provenance.set_matches(fit.matches());
  for (const v1::Fit::Test& test : fit.tests()) provenance.add_tests(test.name());
  if (fit.material().mix().has_min_size()) provenance.set_min_size(fit.material().mix().min_size());
  for (int row = 0; row < fit.parameters_size(); ++row) {
    const v1::Fit::Parameter& parameter = fit.parameters(row);
    provenance.add_keys(parameter.name());
    provenance.add_deviations(parameter.deviation());
    for (int column = 0; column < fit.parameters_size(); ++column) {
      const double stated = column < parameter.correlations_size() ? parameter.correlations(column) : 0;
      provenance.add_correlations(row == column ? 1 : std::isfinite(stated) ? stated : 0);
    }
  }
  return provenance;
}

std::map<std::string, std::string> fit_files(const v1::Fit& fit) {
  std::vector<Panel> panels;
  for (const v1::Fit::Test& test : fit.tests()) panels.push_back(panel_of(test));
  std::map<std::string, std::string> files = {{"fit.json", fit_json(fit)}, {"fit.svg", to_svg(panels)}};
  if (fit.state() == v1::Fit::SUCCEEDED) files["material.toml"] = material_toml(fit);
  return files;
}

}  // namespace ldpm
