#pragma once

#include <vector>

#include "common/tables/readings.h"
#include "server/calibration/curves/curve_request.h"

namespace ldpm {

// Where a table has one curve. Of several columns for an axis, the mean is taken.
struct CurveColumns {
  Columns x;
  Columns y;
  Columns band;  // the lower and the upper edge of y, or nothing
};

// One for each specimen. The request's axes are settled. Throws InputError, naming `file`, and AmbiguousInput rather
// than guess.
std::vector<CurveColumns> choose_columns(const Readings& readings, const std::string& file,
                                         const CurveRequest& request);

}  // namespace ldpm
