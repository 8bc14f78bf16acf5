#pragma once

#include <vector>

#include "core/models/common/specimen_mesh.h"

namespace ldpm {

// Those that the test gives, or else a rough likeness of a standard test's.
std::vector<StageSpec> likely_stages(const TestSpec& test);

// The straight parts of its loading, of which each takes a step at least.
double ramp_count(const TestSpec& test);

// Rough counts for an explicit solver.
struct RunLength {
  double steps = 0;
  double rows = 0;
  double duration = 0;  // as the curve's time counts it, s
};
RunLength estimated_length(const CompiledJob& job, const SpecimenPreview& specimen);

}  // namespace ldpm
