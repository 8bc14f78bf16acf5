#include "common/tables/signs.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace ldpm {
namespace {

struct Peak {
  std::size_t row = 0;
  double value = 0;
};

// The value that lies farthest from 0, each being taken as the median of five.
Peak peak_of(std::span<const double> values) {
  constexpr std::size_t kFewestRows = 20;  // With fewer, a peak may be one point.
  std::vector<Peak> readings;
  for (std::size_t row = 0; row < values.size(); ++row) {
    if (!std::isnan(values[row])) readings.push_back({row, values[row]});
  }
  Peak lone;
  Peak steady;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    if (std::abs(readings[i].value) > std::abs(lone.value)) lone = readings[i];
    std::array<Peak, 5> window;
    if (readings.size() < kFewestRows || i + window.size() > readings.size()) continue;
    std::copy_n(&readings[i], window.size(), window.begin());
    std::ranges::sort(window, {}, &Peak::value);
    if (const Peak middle = window[window.size() / 2]; std::abs(middle.value) > std::abs(steady.value)) steady = middle;
  }
  return steady.value != 0 ? steady : lone;
}

}  // namespace

double sign_of_load(std::span<const double> loads) { return peak_of(loads).value < 0 ? -1 : 1; }

// A travel may start anywhere, be zeroed on the way and run back after the test, so its steps up to the peak of the
// load decide. Each counts by the load that it adds.
double sign_of_travel(std::span<const double> travels, std::span<const double> loads) {
  const Peak peak = peak_of(loads);
  const auto size = [&](std::size_t row) { return std::min(std::abs(loads[row]), std::abs(peak.value)); };
  double trend = 0;
  for (std::size_t row = peak.row; row > 0; --row) {
    if (std::isnan(loads[row]) || std::isnan(loads[row - 1])) continue;
    const double added = size(row) - size(row - 1);
    trend += travels[row] > travels[row - 1] ? added : travels[row] < travels[row - 1] ? -added : 0;
  }
  if (trend != 0) return trend < 0 ? -1 : 1;
  double start = NAN;
  double farthest = 0;
  for (const double travel : travels) {
    if (std::isnan(start)) start = travel;
    if (std::abs(travel - start) > std::abs(farthest)) farthest = travel - start;
  }
  return farthest < 0 ? -1 : 1;
}

}  // namespace ldpm
