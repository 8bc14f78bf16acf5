#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "server/calibration/curves/clean_up.h"
#include "server/calibration/curves/records.h"

namespace ldpm {

// How far a curve goes, from the least. The numbers are those of FitPlan.Ending.
enum class CurveEnding { kElastic = 1, kRising, kAtPeak, kSoftened };

// A record as it is fitted. All its values are finite, and its peak lies right of the origin and above it.
struct FittedCurve {
  Trace trace;
  double shift = 0;  // what was taken off x
  CurveEnding ending = CurveEnding::kElastic;
  std::vector<std::string> notes;
};

struct FittedCurves {
  std::vector<FittedCurve> curves;  // one for each record
  // As shares of the peak; none if the curves keep their toes, or have none.
  std::optional<StraightPart> straight_part;
};

// Cleans the records of one test, and moves them to the origin. Throws InputError.
FittedCurves prepared(std::span<const Record> records, const CurveRequest& request);

}  // namespace ldpm
