#pragma once

#include "ldpm/v1/fit.pb.h"
#include "server/calibration/curves/trace.h"

namespace ldpm {

inline void store(const Trace& trace, v1::Fit::Curve& curve) {
  for (const Point& point : trace) {
    curve.add_x(point.x);
    curve.add_y(point.y);
  }
}

inline Trace trace_of(const v1::Fit::Curve& curve) {
  Trace trace;
  for (int i = 0; i < curve.x_size(); ++i) trace.push_back({curve.x(i), curve.y(i)});
  return trace;
}

}  // namespace ldpm
