#pragma once

#include "core/solvers/ageing/concrete_fields.h"
#include "core/solvers/ageing/motion_forecast.h"
#include "core/solvers/explicit/quasi_static_solver.h"

namespace ldpm {

// A quasi-static run in true time. A stage with no duration takes none, and is paced as ever, but ends at rest. In any
// other, each step in time brings on its creep and swelling over many steps of the solver, which then damps the
// specimen to rest.
class AgeingSolver final : public QuasiStaticSolver {
 public:
  AgeingSolver(const Model& model, TestState& test, Assembly elements);
  std::span<const double> channel(GaugeChannel wanted) const override;
  void transfer(StateArchive& archive) override;
  Summary figures() const override;
  Notices notices() const override;

 private:
  void begin_stage() override;
  Increment move() override;
  Step step_after_move() const override;
  void add_motion(Row& row) override;

  bool takes_time() const { return stage().duration > 0; }
  AgeTally turn_to(double day);
  void begin_time_step();
  double present_day() const { return std::lerp(step_.from, step_.to, ramp()); }
  double ramp() const { return std::min(1.0, static_cast<double>(iterations_) / static_cast<double>(ramp_steps_)); }
  Increment settle();
  double unrest() const;

  ConcreteFields fields_;
  MotionForecast forecast_;
  AgeStep step_;
  std::vector<double> marks_;  // of this stage, the last first
  double stage_start_ = 0;     // days
  std::uint64_t iterations_ = 1;
  std::uint64_t ramp_steps_ = 1;
  double kinetic_ = 0;  // the greatest of late
  double last_unrest_ = 0;
  double swelling_work_ = 0;
  double overloaded_share_ = 0;  // the greatest so far
  bool is_paced_ = false;        // It is loading, in a stage that takes no time.
  bool has_given_way_ = false;
};

}  // namespace ldpm
