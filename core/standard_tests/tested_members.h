#pragma once

#include "core/standard_tests/failure.h"
#include "core/standard_tests/likeness.h"
#include "core/standard_tests/standard_test.h"

// The figures that say what real members carried, over what ldpm computed for them.
namespace ldpm {

// They were all computed from a datasheet.
template <double MemberStatistics::*kFigure>
std::optional<double> tested_figure(const TestRecord& record) {
  if (!record.material.datasheet || !record.material.has_bars || !has_reached_peak(record)) return std::nullopt;
  const std::optional<Tested> kind = record.test.kind->likeness(record).kind;
  return kind ? std::optional((*kind)->statistics.*kFigure) : std::nullopt;
}

inline constexpr LabFigure kTestedMean = {"tested_over_computed", tested_figure<&MemberStatistics::mean>};
inline constexpr LabFigure kTestedScatter = {"tested_scatter", tested_figure<&MemberStatistics::variation>};

}  // namespace ldpm
