#pragma once

#include "common/results/member_statistics.h"
#include "core/standard_tests/failure.h"
#include "core/standard_tests/standard_test.h"

// The figures that say what real members carried, over what ldpm computed for them.
namespace ldpm {

// The tested members that failed as this one has, if there are any.
using TestedKind = const MemberStatistics* (*)(const TestRecord&);

// They were all computed from a datasheet.
template <TestedKind kKind, double MemberStatistics::*kFigure>
std::optional<double> tested_figure(const TestRecord& record) {
  if (!record.material.datasheet || !record.material.has_bars || !has_reached_peak(record)) return std::nullopt;
  const MemberStatistics* members = kKind(record);
  return members != nullptr ? std::optional(members->*kFigure) : std::nullopt;
}

template <TestedKind kKind>
LabFigure tested_mean() {
  return {"tested_over_computed", tested_figure<kKind, &MemberStatistics::mean>};
}

template <TestedKind kKind>
LabFigure tested_scatter() {
  return {"tested_scatter", tested_figure<kKind, &MemberStatistics::variation>};
}

}  // namespace ldpm
