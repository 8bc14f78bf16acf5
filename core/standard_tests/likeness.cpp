#include "core/standard_tests/likeness.h"

#include <fmt/format.h>

#include <cmath>

#include "core/standard_tests/test_record.h"

namespace ldpm {

TensionSteel tension_steel(const Specimen& specimen) {
  constexpr double kLevel = 0.1;  // the most slope of a bar that bending stretches
  const BarMesh& bars = specimen.bars();
  double volume = 0;
  double moment = 0;
  for (const Beam& beam : bars.beams) {
    const double z = bars.position(beam.from).z;
    if (z > specimen.middle().z || std::abs(bars.position(beam.to).z - z) > kLevel * beam.length) continue;
    volume += bars.kinds[beam.kind].area() * beam.length;
    moment += bars.kinds[beam.kind].area() * beam.length * (specimen.bounds().high.z - z);
  }
  return {volume > 0 ? moment / volume : specimen.size().z, volume};
}

TestLikeness if_plain(const TestRecord& record, Tested kind) {
  return record.material.has_bars || record.material.has_fibres ? TestLikeness{} : TestLikeness{kind};
}

std::vector<std::string> untested_traits(const TestRecord& record, const TestLikeness& likeness) {
  constexpr double kLeeway = 1.1;
  std::vector<std::string> traits = likeness.untested;
  if (!likeness.kind) return traits;
  const auto check = [&](double value, MemberStatistics::Range range, const char* what, const char* unit) {
    if (value == 0 || range.greatest == 0 || (value * kLeeway >= range.least && value <= range.greatest * kLeeway))
      return;
    traits.push_back(fmt::format("{} {} {:.4g}{}", what, value < range.least ? "below" : "above",
                                 value < range.least ? range.least : range.greatest, unit));
  };
  const MemberStatistics& tests = (*likeness.kind)->statistics;
  check(likeness.effective_depth, tests.effective_depth, "a depth", " mm");
  check(likeness.slenderness, tests.slenderness, "a shear span", " effective depths");
  check(likeness.steel, tests.steel, "a ratio of steel", "%");
  check(record.material.datasheet.value_or(DatasheetFacts()).cylinder_strength, tests.strength, "a strength", " MPa");
  return traits;
}

}  // namespace ldpm
