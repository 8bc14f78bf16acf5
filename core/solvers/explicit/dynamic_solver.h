#pragma once

#include "core/solvers/explicit/explicit_solver.h"

namespace ldpm {

// With true masses and true time.
class DynamicSolver final : public ExplicitSolver {
 public:
  // The step is shortened so that rows fall on the sample interval. Throws InputError if the steps that the settings
  // ask for are too few to be stable.
  DynamicSolver(const Model& model, TestState& test, Assembly elements);

  std::span<const double> channel(GaugeChannel wanted) const override;
  void transfer(StateArchive& archive) override;

 private:
  void begin_stage() override;
  Increment move() override;
  void add_motion(Row& row) override;
  double damped_speed(const Term& dashpot) const;
  void launch();
  void add_dashpot_forces();
  Increment next_increment() const;
  void note_driven_speeds(double fraction);

  const std::vector<double> unheld_inverse_masses_;  // with no actuator under displacement control
  std::vector<double> inverse_masses_;
  std::uint64_t row_steps_ = 1;
  std::uint64_t stage_start_ = 0;  // a step
  double damping_loss_ = 0;
  Pattern dashpots_;  // N·s/mm
  double launch_energy_ = 0;
  mutable std::vector<double> readings_;  // of a channel
};

}  // namespace ldpm
