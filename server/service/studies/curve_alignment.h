#pragma once

#include <array>
#include <span>
#include <vector>

#include "common/results/columns.h"

namespace ldpm {

struct CurveSample {
  std::vector<double> values;  // kMainColumns, and then any others
  double time;
  double stage;
};

using SampledCurve = std::vector<CurveSample>;

// Resamples runs of one test at about `wanted` common points of their loading, and never more than `most`, as far as
// all of them got. The method is in docs/studies.md.
std::vector<SampledCurve> align_curves(std::span<const SampledCurve> runs, bool dynamic, std::size_t wanted,
                                       std::size_t most);

}  // namespace ldpm
