#pragma once

#include <string>

#include "ldpm/v1/fit.pb.h"
#include "server/calibration/curves/curve_request.h"

namespace ldpm {

// What `test`, which has the full name `key`, asks of its files.
CurveRequest request_of(const v1::FitTest& test, const std::string& key);

}  // namespace ldpm
