#pragma once

#include <string>
#include <vector>

#include "server/calibration/curves/trace.h"

namespace ldpm {

struct CleanCurve {
  Trace trace;
  bool broke = false;              // Its load vanished at once, and it was cut there.
  std::vector<std::string> notes;  // what was done, a sentence each
};

// Takes out spikes, noise, a false zero of the load, unloading loops and all after a sudden break. `raw` rises under
// load, in both x and y.
CleanCurve cleaned(Trace raw);

// Without unloading loops, and without an unloading at the end. A snap-back stays.
CleanCurve envelope_of(const Trace& trace);

// The levels of y between which a curve is taken as straight.
struct StraightPart {
  double low;
  double high;
};

StraightPart straight_part_of(const Trace& trace);

// Raised, if need be, to lie between the load that a curve starts under and its peak.
StraightPart above_preload(const StraightPart& part, double preload, double peak);

// Shifted so that its straight part points at the origin, and with that line in place of what lies below it.
Trace without_toe(const Trace& trace, const StraightPart& straight);

}  // namespace ldpm
