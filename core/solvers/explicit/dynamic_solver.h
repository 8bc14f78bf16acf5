#pragma once

#include "core/solvers/explicit/explicit_solver.h"

namespace ldpm {

// With true masses and true time.
class DynamicSolver final : public ExplicitSolver {
 public:
  // The step is shortened so that rows fall on the sample interval. Throws InputError if the steps that the settings
  // ask for are too few to be stable.
  DynamicSolver(const Model& model, TestState& test, Assembly elements);

  void transfer(StateArchive& archive) override;

 private:
  void begin_stage() override;
  Increment move() override;
  void add_motion(Row& row) override;

  const std::vector<double> unheld_inverse_masses_;  // with no actuator under displacement control
  std::vector<double> inverse_masses_;
  std::uint64_t row_steps_ = 1;
  std::uint64_t stage_start_ = 0;  // a step
  double damping_loss_ = 0;
};

}  // namespace ldpm
