#pragma once

#include <cstdint>

#include "core/solvers/explicit/increment.h"
#include "core/solvers/model.h"

namespace ldpm {

// The time step, and the loading of a dynamic run, which follows true time.
class Clock {
 public:
  // In a dynamic run the step is shortened so that rows fall on the sample interval. Throws InputError if the steps
  // that the settings ask for are too few to be stable.
  Clock(const Model& model, double stable_step);

  double time_step() const { return time_step_; }

  void begin_stage(double duration);
  Increment next();

  template <class Archive>
  void serialize(Archive& archive) {
    archive(time_step_, row_steps_, steps_, stage_start_, stage_steps_);
  }

 private:
  double time_step_;
  std::uint64_t row_steps_ = 1;
  std::uint64_t steps_ = 0;
  std::uint64_t stage_start_ = 0;
  double stage_steps_ = 0;
};

}  // namespace ldpm
