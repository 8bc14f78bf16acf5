#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <utility>

#include "common/tables/readings.h"
#include "ldpm/v1/fit.pb.h"

namespace ldpm {

// The curve files of a fit. Each is parsed once, however many tests name it.
class CurveFiles {
 public:
  explicit CurveFiles(std::filesystem::path inputs) : inputs_(std::move(inputs)) {}

  // Throws InputError.
  const RecordFile& operator[](const std::string& name);

 private:
  std::filesystem::path inputs_;
  std::map<std::string, RecordFile> parsed_;
};

// Reads and cleans the curves of a test, and names its axes. What was done goes into `shown`, and what is in doubt into
// `fit`. Throws InputError, whose keys start with `key`.
void read_measurements(CurveFiles& files, const std::string& key, v1::FitPlan::Test& test, v1::Fit::Test& shown,
                       v1::Fit& fit);

}  // namespace ldpm
