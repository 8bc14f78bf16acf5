#pragma once

#include <string>
#include <vector>

#include "common/tables/readings.h"
#include "server/calibration/curves/curve_request.h"
#include "server/calibration/curves/trace.h"

namespace ldpm {

// What a file has of one specimen, in the units of curve.csv. Both x and y rise under load.
struct Record {
  std::string file;
  std::string name;  // for notes: the file, and the specimen if it has several
  Trace trace;
  std::vector<Trace> band;  // its lower and upper edge, or nothing
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

// At least one. It fills in the request's x and y if they are left out. Throws InputError.
std::vector<Record> records_in(const RecordFile& file, CurveRequest& request);

}  // namespace ldpm
