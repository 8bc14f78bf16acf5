#pragma once

#include <vector>

#include "core/mechanics/assembly.h"
#include "core/solvers/linear/dof_blocks.h"
#include "core/solvers/model.h"

namespace ldpm {

// What the central-difference schemes share. A step within a stage allocates nothing.
class ExplicitSolver : public Solver {
 public:
  std::optional<Increment> advance() final;
  void complete(Row& row) final;
  void end_stage() final;
  std::span<const double> channel(GaugeChannel wanted) const override;

  void transfer(StateArchive& archive) override;
  void keep_peak() final;
  void write_fields(FieldSink& sink) final;
  Summary figures() const override;

 protected:
  ExplicitSolver(const Model& model, TestState& test, Assembly elements);

  // Moves the nodes on by one step.
  virtual Increment move() = 0;
  // But for its displacements.
  virtual Step step_after_move() const;
  // The residuals are now those of the new displacements, and the actuators have yet to read them.
  virtual void after_forces() {}
  // Adds the kinetic energy, the losses to damping and the error.
  virtual void add_motion(Row& row) = 0;

  const Stage& stage() const { return model_.loading.stages[clock_.stage]; }

  const Model& model_;
  const Clock& clock_;
  Actuators& actuators_;
  Assembly assembly_;
  DofBlocks blocks_;
  std::vector<double> displacements_;
  std::vector<double> velocities_;  // half a step behind
  std::vector<double> residuals_;   // internal less external forces
  double time_step_ = 0;

 private:
  void compose_turns();

  std::vector<Vec3> turns_;  // of each body after the last step, if rotations are finite
  std::vector<NodeIndex> turning_bodies_;
  double peak_work_ = 0;
};

}  // namespace ldpm
