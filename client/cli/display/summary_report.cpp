#include "client/cli/display/reports.h"

#include <google/protobuf/struct.pb.h>
#include <google/protobuf/util/json_util.h>

#include <cmath>
#include <map>

#include "client/cli/display/wording.h"
#include "common/results/figures.h"

namespace ldpm {
namespace {

// With more of the peak load left, the fracture energy is too far from its final value to stand without a remark.
constexpr double kSpentLoadRatio = 0.1;

std::string figure_text(Figure figure, double value) {
  if (figure == "broken_bars") return fmt::format("{:.0f} {} broke", value, value > 1 ? "bars" : "bar");
  if (figure == "peak_moment_Nmm") return fmt::format("{:.4g} N m", value / 1000);
  if (figure == "poisson_ratio") return fmt::format("{:.3f}", value);
  if (figure == "tested_over_computed") return fmt::format("{:.2f}", value);
  if (figure->role == FigureKind::kShare) return fmt::format("{:.0f}%", 100 * value);
  if (figure == "volume_mm3") return fmt::format("{:.7g} {}", value, figure->unit);
  if (figure->role == FigureKind::kModulus) return fmt::format("{:.4g} GPa", value / 1000);
  if (figure->unit == "N") return force_text(value);
  if (figure->unit.empty() && value != std::round(value) && figure->is_in(FigureKind::kLab))
    return fmt::format("{:.3g}", value);
  if (figure->unit == "d" && value >= 1000) return fmt::format("{:.0f} d", value);
  return figure->unit.empty() ? count_text(std::llround(value)) : fmt::format("{:.4g} {}", value, figure->unit);
}

struct SummaryNumbers {
  std::map<std::string, double, std::less<>> values;
  bool lacks_peak = false;  // The summaries of earlier releases do not say.

  bool has(Figure figure) const { return values.contains(figure->name); }
  double value_of(Figure figure) const { return has(figure) ? values.find(figure->name)->second : 0; }

  std::string remark_on(Figure figure) const {
    if (figure->role == FigureKind::kPeak && lacks_peak) return " so far";
    const double left = value_of("final_load_ratio");
    if (figure->role != FigureKind::kSpent || left <= kSpentLoadRatio) return "";
    return fmt::format(" so far; the load ends at {:.0f}% of its peak", 100 * left);
  }

  void print(Figure figure) const {
    if (!has(figure) || (figure->needs_peak() && lacks_peak)) return;
    if ((figure->role == FigureKind::kHarm || figure->role == FigureKind::kPeak) && value_of(figure) <= 0) return;
    print_row(figure->abbreviation.empty() ? figure->label : figure->abbreviation,
              figure_text(figure, value_of(figure)) + remark_on(figure));
  }
};

}  // namespace

void print_summary(const std::string& json) {
  pb::Struct parsed;
  if (!pb::util::JsonStringToMessage(json, &parsed).ok()) return;
  SummaryNumbers summary;
  for (const auto& [key, value] : parsed.fields()) {
    if (value.has_number_value()) summary.values[key] = value.number_value();
    if (key == Figure("peak_reached")->name) summary.lacks_peak = !value.bool_value();
  }
  summary.print(summary.has("peak_moment_Nmm") ? Figure("peak_moment_Nmm") : Figure("peak_load_N"));
  summary.print("peak_stress_MPa");
  for (const auto& [key, value] : summary.values) {
    if (const auto figure = Figure::find(key); figure && (*figure)->is_in(FigureKind::kPrinted)) summary.print(*figure);
  }
  summary.print("young_modulus_MPa");
  summary.print("poisson_ratio");
  if (!summary.has("solve_seconds")) {
    for (const Figure figure : std::initializer_list<Figure>{"particles", "nodes", "facets", "volume_mm3"})
      summary.print(figure);
  }
  if (summary.has("mesh_seconds"))
    print_row("Time", duration_text(summary.value_of("mesh_seconds") + summary.value_of("solve_seconds")));
}

}  // namespace ldpm
