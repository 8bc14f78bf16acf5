#pragma once

#include <Eigen/Core>

#include "core/laws/simd/lanes.h"

namespace ldpm {

// Arithmetic on all the edges of a bundle, for code that is too cool for a kernel of its own.
using EdgeValues = Eigen::Array<float, kLanes, 1>;

inline auto across(const Lanes& lanes) { return EdgeValues::MapAligned(lanes.data()); }
inline auto across(Lanes& lanes) { return EdgeValues::MapAligned(lanes.data()); }

}  // namespace ldpm
