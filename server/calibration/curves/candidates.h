#pragma once

#include "common/tables/readings.h"
#include "server/calibration/curves/curve_request.h"

namespace ldpm {

// The columns that may hold `axis`, by their headings. For a gauge, that is the one with its name, or else all of its
// kind.
Columns candidates_for(const Axis& axis, const Readings& readings, const CurveRequest& request);

// Whether a heading is the name of the gauge, with or without a unit.
bool bears_name(const Heading& heading, const Axis& axis);

// Gives the request's x and y their gauges, where the fit file leaves them out. Throws InputError, naming `file`.
void settle_axes(const Readings& readings, const std::string& file, CurveRequest& request);

}  // namespace ldpm
