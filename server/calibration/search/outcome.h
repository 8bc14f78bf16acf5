#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "common/results/notices.h"
#include "ldpm/v1/fit.pb.h"
#include "server/calibration/curves/trace.h"

namespace ldpm {

// Of a run. That of release 0.2.0 has no code.
struct Warning {
  std::optional<NoticeCode> code;
  std::string text;
};

// What a fit keeps of a run.
struct Outcome {
  std::string error;            // empty if it succeeded
  Trace curve;                  // rising under load, and without loops
  std::vector<double> figures;  // one for each of the test's
  std::vector<Warning> warnings;
};

// Of a job that has succeeded. What is missing from its `results` makes an error of the outcome.
Outcome read_outcome(const std::filesystem::path& results, const v1::Fit::Test& test);

}  // namespace ldpm
