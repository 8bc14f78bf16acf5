#include "core/standard_tests/test_record.h"

#include <algorithm>

#include "core/standard_tests/failure.h"

namespace ldpm {

std::optional<std::size_t> Curve::find(Column column) const {
  const auto found = std::ranges::find(loading.gauges, column->name, &Gauge::column);
  return found != loading.gauges.end() ? std::optional<std::size_t>(found - loading.gauges.begin()) : std::nullopt;
}

LabReport lab_report(const TestRecord& record) {
  const StandardTest& kind = *record.test.kind;
  LabReport report;
  if (kind.why_no_figures != nullptr) report.why_no_figures = kind.why_no_figures(record);
  if (report.why_no_figures || (record.curve.peak()[kLoad] <= 0 && kind.is_loaded()) ||
      jack_use(record.test) == JackUse::kIdle)
    return report;
  bool has_strength = false;
  for (const auto& [figure, value_in] : kind.figures) {
    if (figure->is_strength() && record.material.is_elastic) continue;
    has_strength = has_strength || figure->is_strength();
    if (const std::optional<double> value = value_in(record)) append(report.figures, {{figure, *value}});
  }
  if (const TestLikeness likeness = kind.likeness(record);
      likeness.kind && record.material.is_concrete && has_reached_peak(record))
    append(report.figures,
           {{"tested_kind", std::string((*likeness.kind)->name)}, {"untested", untested_traits(record, likeness)}});
  if (const std::optional<Notice> doubt = kind.unfinished != nullptr ? kind.unfinished(record) : std::nullopt)
    report.doubts.push_back(*doubt);
  if (!has_strength) return report;
  report.doubts = kind.strength_doubts != nullptr ? kind.strength_doubts(record) : peak_doubts(record);
  if (kind.datasheet_error == nullptr || !record.material.datasheet || !has_reached_peak(record)) return report;
  if (const std::optional<Notice> error = kind.datasheet_error(record)) report.doubts.push_back(*error);
  return report;
}

}  // namespace ldpm
