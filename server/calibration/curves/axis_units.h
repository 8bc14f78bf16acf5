#pragma once

#include <string>
#include <vector>

#include "common/tables/readings.h"
#include "server/calibration/curves/curve_request.h"

namespace ldpm {

inline std::vector<double> times(std::vector<double> values, double factor) {
  for (double& value : values) value *= factor;
  return values;
}

// A column's values in the unit that curve.csv has for the axis of `keys`. What is in doubt goes to `warnings`.
// Throws InputError.
std::vector<double> values_for(const AxisKeys& keys, const CurveRequest& request, const Readings& readings,
                               std::size_t column, const std::string& file, std::vector<std::string>& warnings);

}  // namespace ldpm
