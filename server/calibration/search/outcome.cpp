#include "server/calibration/search/outcome.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <sstream>
#include <stdexcept>

#include "common/files.h"
#include "common/text.h"
#include "server/calibration/curves/clean_up.h"
#include "server/calibration/planning/figures.h"

namespace ldpm {
namespace {

Trace read_curve(const std::filesystem::path& file, const v1::Fit::Test& test) {
  std::istringstream lines(read_file(file));
  std::string line;
  std::getline(lines, line);
  const auto columns = split(line, ',');
  const auto index_of = [&](const std::string& column) -> std::size_t {
    if (const auto found = std::ranges::find(columns, column); found != columns.end()) return found - columns.begin();
    throw std::runtime_error(fmt::format("its curve has no column {}; give as x or y one of {}", column, line));
  };
  const std::size_t x = index_of(test.x());
  const std::size_t y = index_of(test.y());
  Trace trace;
  while (std::getline(lines, line)) {
    const auto cells = split(line, ',');
    trace.push_back({parse_number(cells.at(x)).value(), parse_number(cells.at(y)).value()});
  }
  if (trace.size() < 3) throw std::runtime_error("its curve is empty");
  const Point peak = std::ranges::max(trace, {}, [](const Point& point) { return std::abs(point.y); });
  if (peak.x * peak.y == 0) throw std::runtime_error(fmt::format("its {} or {} stays at 0", test.x(), test.y()));
  for (Point& point : trace) point = {std::copysign(1.0, peak.x) * point.x, std::copysign(1.0, peak.y) * point.y};
  return trace;
}

std::vector<Warning> warnings_in(const nlohmann::json& summary) {
  constexpr double kFallenLoad = 0.97;  // as a run itself judges it
  std::vector<Warning> warnings;
  for (const nlohmann::json& notice : summary.value("notices", nlohmann::json::array()))
    warnings.push_back({NoticeCode::find(notice.at("code").get<std::string>()), notice.at("text")});
  if (summary.contains("notices")) return warnings;
  // A run that an earlier release has made. It put the lack of a peak first.
  for (const nlohmann::json& text : summary.at("warnings")) warnings.push_back({.text = text});
  if (!warnings.empty() && !summary.value("peak_reached", summary.value("final_load_ratio", 0.0) < kFallenLoad))
    warnings[0].code = NoticeCode("no-peak");
  return warnings;
}

}  // namespace

Outcome read_outcome(const std::filesystem::path& results, const v1::Fit::Test& test) {
  constexpr std::size_t kPoints = 120;
  try {
    Outcome outcome{.curve = thinned(envelope_of(read_curve(results / "curve.csv", test)).trace, kPoints)};
    const auto summary = nlohmann::json::parse(read_file(results / "summary.json"));
    for (const v1::Fit::Figure& figure : test.figures()) {
      const FittedFigure& kind = fitted_figure(figure.name());
      const double value = kind.factor * summary.value(std::string(kind.figure->name), 0.0);
      if (!(value > 0) && figure.name() != "poisson_ratio")
        throw std::runtime_error(fmt::format("its summary has no {}", kind.figure->name));
      outcome.figures.push_back(value);
    }
    outcome.warnings = warnings_in(summary);
    const auto is_strength = [](const v1::Fit::Figure& shown) {
      return fitted_figure(shown.name()).figure->is_strength();
    };
    for (const Warning& warning : outcome.warnings) {
      if (warning.code == NoticeCode("no-peak") && std::ranges::any_of(test.figures(), is_strength))
        return {.error = warning.text};
    }
    return outcome;
  } catch (const std::exception& error) {
    return {.error = error.what()};
  }
}

}  // namespace ldpm
