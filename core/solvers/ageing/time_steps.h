#pragma once

#include <span>
#include <vector>

#include "core/loading/loading.h"

namespace ldpm {

// The days on which the steps of a stage end, counted like `start` from the start of the test. They grow from the start
// of the stage and from each of the `events`, and end on every corner of a history.
std::vector<double> time_steps(const Stage& stage, std::span<const Exposure> exposures, double start,
                               std::vector<double> events, double per_decade);

}  // namespace ldpm
