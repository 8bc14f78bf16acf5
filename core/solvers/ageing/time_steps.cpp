#include "core/solvers/ageing/time_steps.h"

#include <algorithm>
#include <cmath>

namespace ldpm {

std::vector<double> time_steps(const Stage& stage, std::span<const Exposure> exposures, double start,
                               std::vector<double> events, double per_decade) {
  constexpr double kRounding = 1e-9;
  const double length = stage.duration / kSecondsPerDay;
  const double end = start + length;
  std::vector<double> marks = {end};
  const auto divide = [&](double from, double to, double decades) {
    const int count = static_cast<int>(std::ceil(decades * per_decade));
    for (int i = 0; i <= count; ++i) marks.push_back(std::lerp(from, to, static_cast<double>(i) / count));
  };
  for (const Action& action : stage.actions) {
    double last = 0;
    for (const HistoryPoint& point : action.history)
      divide(start + length * std::exchange(last, point.fraction), start + length * point.fraction, kActionDecades);
  }
  for (const Exposure& exposure : exposures) {
    for (const Series* series : {&exposure.climate.humidity, &exposure.climate.temperature}) {
      for (std::size_t i = 1; i < series->times.size(); ++i)
        divide(series->times[i - 1], series->times[i], kWeatherDecades);
    }
  }
  std::erase_if(events, [&](double day) { return !(day > start && day < end); });
  events.insert(events.end(), {start, end});
  std::ranges::sort(events);
  for (std::size_t i = 1; i < events.size(); ++i) {
    const double first = kFirstTimeStep * std::min(1.0, length);
    for (int k = 0; events[i - 1] + first * std::pow(10, k / per_decade) < events[i]; ++k)
      marks.push_back(events[i - 1] + first * std::pow(10, k / per_decade));
    marks.push_back(events[i]);
  }
  const double margin = kRounding * end;
  std::erase_if(marks, [&](double day) { return day <= start + margin || day >= end - margin; });
  std::ranges::sort(marks);
  marks.erase(std::unique(marks.begin(), marks.end(), [&](double a, double b) { return b - a < margin; }), marks.end());
  marks.push_back(end);
  return marks;
}

}  // namespace ldpm
