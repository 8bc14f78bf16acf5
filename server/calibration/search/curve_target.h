#pragma once

#include <vector>

#include "server/calibration/curves/trace.h"

namespace ldpm {

// A measured curve, and how far others lie from it. Distances are taken across the curve, in the plane of ln(x + 0.3
// xp) and y/yp, where (xp, yp) is its peak. So a steep fall or a snap-back counts like any other part, and a long tail
// does not outweigh the peak.
class CurveTarget {
 public:
  static constexpr int kSamples = 32;

  // Nothing below `first_x`, or on the rise below `first_y`, counts.
  CurveTarget(Trace measured, double first_x, double first_y);

  // kSamples of them, positive where `other` lies above.
  std::vector<double> distances(const Trace& other) const;

  const Trace& trace() const { return measured_; }

 private:
  Point in_plane(const Point& point) const;

  Trace measured_;
  Point peak_;
  Trace samples_;           // in the plane
  std::size_t rising_ = 0;  // how many of them come before the peak
};

}  // namespace ldpm
