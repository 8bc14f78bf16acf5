#pragma once

#include <optional>
#include <vector>

#include "server/calibration/curves/trace.h"

// Faults in the order of a curve's rows. In each trace, y rises under load.
namespace ldpm {

// The indices of the points by rising x, if they were digitised in another order. A record with loops, a snap-back or
// a travel that counts down is left as it is.
std::optional<std::vector<std::size_t>> order_if_shuffled(const Trace& trace);

// The point at which a second specimen starts from the origin, below the first in the same columns.
std::optional<std::size_t> second_start(const Trace& trace);

// A point that carries more load than one far ahead of it did before, which no specimen does.
std::optional<Point> point_out_of_order(const Trace& trace);

}  // namespace ldpm
