#pragma once

#include <algorithm>
#include <span>

#include "core/loading/loading.h"
#include "core/solvers/recorder.h"

namespace ldpm {

// How much of a run is done. A stage with an `until` usually ends long before its travel does.
class Progress {
 public:
  // `expected_steps` are those of the whole run.
  Progress(std::span<const Stage> stages, double expected_steps) : stages_(stages), expected_steps_(expected_steps) {}

  // Each row in turn, from the first. `steps` have been taken so far.
  void observe(const Row& row, double steps);
  // It never falls. `by_travel` is the progress if no stage ended early.
  double value(double by_travel) const { return std::max(by_travel, by_stops_); }

 private:
  std::span<const Stage> stages_;
  double expected_steps_;
  std::size_t stage_ = 0;
  double first_step_ = 0;  // of the stage, as are the next two
  double first_reading_ = 0;
  double peak_load_ = 0;
  double by_stops_ = 0;
};

}  // namespace ldpm
