#pragma once

#include <span>
#include <vector>

#include "core/loading/loading.h"

namespace ldpm {

// A target, and the multiples of it that are passed in turn, `cycles` times over. `times` is empty, for even spacing,
// or has a time for each multiple; after the last, the value holds until `duration`.
std::vector<HistoryPoint> history_of(double target, std::span<const double> multiples, std::span<const double> times,
                                     unsigned cycles, double duration);

}  // namespace ldpm
