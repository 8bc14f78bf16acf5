#pragma once

#include <cstdint>
#include <vector>

#include "core/mechanics/assembly.h"
#include "core/solvers/actuators.h"
#include "core/solvers/explicit/clock.h"
#include "core/solvers/explicit/pace.h"
#include "core/solvers/model.h"
#include "core/solvers/solver.h"
#include "core/solvers/stop_criteria.h"

namespace ldpm {

// The central-difference scheme. A step within a stage allocates nothing.
class ExplicitSolver final : public Solver {
 public:
  // It adds the friction of the platens to `elements`.
  ExplicitSolver(const Model& model, Assembly elements);

  bool step() override;

  bool finished() const override { return stage_ == model_.loading.stages.size(); }
  const Row& row() const override { return row_; }
  std::uint64_t steps() const override { return steps_; }
  double progress() const override;
  std::span<const double> displacements() const override { return displacements_; }
  double time_step() const { return clock_.time_step(); }

  void transfer(StateArchive& archive) override;
  void keep_peak() override;
  void write_fields(FieldSink& sink) override;
  Summary figures() const override { return {{"time_step_s", time_step()}}; }

 private:
  void begin_stage();
  void integrate();
  void integrate_with_damping();
  void balance_forces();
  void end_row();
  Readings readings() const { return {displacements_, actuators_.loads(), residuals_}; }
  double kinetic_energy() const;
  void check_stability();

  const Model& model_;
  Assembly assembly_;
  const std::vector<double> unheld_inverse_masses_;  // with no actuator under displacement control
  std::vector<double> inverse_masses_;

  Clock clock_;
  Pace pace_;
  Actuators actuators_;
  Recorder recorder_;
  StopCriteria stop_criteria_;
  std::vector<double> displacements_;
  std::vector<double> velocities_;  // half a step behind
  std::vector<double> residuals_;   // internal less external forces
  std::size_t stage_ = 0;
  std::uint64_t steps_ = 0;
  Increment increment_{.ends_stage = true};
  double damping_loss_ = 0;
  double peak_work_ = 0;
  Row row_;
};

}  // namespace ldpm
