#pragma once

#include "core/geometry/packing/grading.h"
#include "core/geometry/shapes/shape.h"

namespace ldpm {

// Whether the particles are likely to fit the specimen, judged in constant time. `clearance` is as in pack().
bool may_fit(const ShapeMeasures& measures, const Grading& grading, double clearance);

}  // namespace ldpm
