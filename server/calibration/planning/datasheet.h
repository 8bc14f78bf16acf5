#pragma once

#include <set>
#include <string>
#include <vector>

#include "ldpm/v1/fit.pb.h"

namespace ldpm {

// A datasheet with what it left out filled in from the fib Model Code 2010.
struct FullDatasheet {
  v1::Datasheet figures;
  std::set<std::string> assumed;  // the keys that were filled in
};

// Nothing is assumed that the fit's tests measure, or that its material gives. Throws InputError.
FullDatasheet completed_datasheet(const v1::FitSpec& fit, const v1::FitPlan& tests);

// The standard specimens of those figures, with no concrete yet. `largest_aggregate` is in mm.
std::vector<v1::FitTest> datasheet_tests(const v1::Datasheet& sheet, double largest_aggregate);

}  // namespace ldpm
