#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "common/results/notices.h"
#include "common/results/tested_kinds.h"
#include "ldpm/v1/study.pb.h"

namespace ldpm {

// A run of a prediction that has succeeded.
struct DrawnRun {
  std::vector<double> scores;  // for each input of the design
  bool has_peaked = false;
  std::optional<Tested> kind;
  std::vector<std::string> untested;
  std::map<std::string, double, std::less<>> figures;
  Notices notices;
};

// Joins the scatter of the runs with the model's error. `overall` has their aligned curves.
v1::Prediction predict(const v1::Study& study, std::span<const DrawnRun> runs, const v1::StudyReport::Point& overall);

}  // namespace ldpm
