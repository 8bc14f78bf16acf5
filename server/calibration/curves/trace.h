#pragma once

#include <vector>

namespace ldpm {

struct Point {
  double x;
  double y;
};

// A curve in the order in which it was recorded, so x may turn back.
using Trace = std::vector<Point>;

// Of the greatest y. No function here takes an empty trace.
std::size_t peak_index(const Trace& trace);
inline Point peak_of(const Trace& trace) { return trace[peak_index(trace)]; }
double farthest_x(const Trace& trace);

// Where y first reaches `level`, or the peak's x if it never does.
double x_at_level(const Trace& trace, double level);

// Up to where x first passes `limit`.
Trace cut_at(const Trace& trace, double limit);

// At most `count` of its points, chosen to keep its shape.
Trace thinned(const Trace& trace, std::size_t count);

// x = offset + compliance·y
struct Line {
  double offset;
  double compliance;
};

// Through the first rise from the level `low` to `high`.
Line rise_between(const Trace& trace, double low, double high);

}  // namespace ldpm
