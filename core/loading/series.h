#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace ldpm {

// A value that changes in straight lines, and stays level before the first of its times and after the last.
struct Series {
  std::vector<double> times;  // rising
  std::vector<double> values;

  bool operator==(const Series&) const = default;
  bool empty() const { return values.empty(); }
  double at(double time) const {
    const std::size_t next = std::ranges::upper_bound(times, time) - times.begin();
    if (next == 0 || next == times.size()) return next == 0 ? values.front() : values.back();
    return std::lerp(values[next - 1], values[next], (time - times[next - 1]) / (times[next] - times[next - 1]));
  }
};

}  // namespace ldpm
