#pragma once

#include <memory>

#include "core/solvers/model.h"
#include "core/solvers/stop_criteria.h"

namespace ldpm {

// Takes any model through its test. It owns the clock, the stages, the rows and the rules that end a stage.
class Driver {
 public:
  // `model` must outlive it.
  explicit Driver(const Model& model);
  Driver(const Driver&) = delete;

  // Returns whether the step completed a row. Throws SolverFailure.
  bool step();

  bool finished() const { return test_.clock.stage == loading_.stages.size(); }
  const Row& row() const { return test_.row; }
  std::uint64_t steps() const { return test_.clock.steps; }
  // Of the whole loading, from 0 to 1.
  double progress() const;
  std::span<const double> displacements() const { return solver_->channel(kDisplacementChannel); }
  // Those that the stresses of elastic parts follow from.
  std::span<const double> stressing_displacements() const {
    const std::span<const double> crept = ages_ ? solver_->channel(kStressingChannel) : std::span<const double>();
    return crept.empty() ? displacements() : crept;
  }
  Solver& solver() { return *solver_; }

  void transfer(StateArchive& archive);

 private:
  const Stage& stage() const { return loading_.stages[test_.clock.stage]; }
  void begin_stage();
  bool has_reached_its_mark();
  void end_row();
  void end_stage();

  const Loading& loading_;
  const bool is_dynamic_;
  const bool ages_;
  TestState test_;
  std::unique_ptr<Solver> solver_;
  Recorder recorder_;
  StopCriteria stop_criteria_;
  bool stage_has_begun_ = false;
  std::vector<double> gauges_;  // between rows
};

}  // namespace ldpm
