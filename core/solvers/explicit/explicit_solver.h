#pragma once

#include <cstdint>
#include <vector>

#include "core/solvers/explicit/clock.h"
#include "core/elements/friction/platen_friction.h"
#include "core/solvers/actuators.h"
#include "core/elements/facets/facet_forces.h"
#include "core/solvers/structure.h"
#include "core/solvers/explicit/pace.h"
#include "core/solvers/solver.h"
#include "core/solvers/stop_criteria.h"

namespace ldpm {

// The central-difference scheme. A step within a stage allocates nothing.
class ExplicitSolver final : public Solver {
 public:
  explicit ExplicitSolver(const Model& model);

  bool step() override;

  bool finished() const override { return stage_ == model_.loading.stages.size(); }
  const Row& row() const override { return row_; }
  std::uint64_t steps() const override { return steps_; }
  double progress() const override;
  std::span<const double> displacements() const override { return displacements_; }
  double time_step() const { return clock_.time_step(); }
  const std::vector<ChunkState>& facet_states() const { return facets_.states(); }

  // Everything that changes, for a checkpoint.
  template <class Archive>
  void serialize(Archive& archive) {
    archive(inverse_masses_, clock_, pace_, facets_, actuators_, friction_, recorder_, stop_criteria_, displacements_, velocities_,
            residuals_, stage_, steps_, increment_, damping_loss_, peak_work_, row_);
  }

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
  const std::vector<double> unheld_inverse_masses_;  // with no actuator under displacement control
  std::vector<double> inverse_masses_;

  Clock clock_;
  Pace pace_;
  FacetForces facets_;
  Actuators actuators_;
  PlatenFriction friction_;
  Recorder recorder_;
  StopCriteria stop_criteria_;
  std::vector<double> displacements_;
  std::vector<double> velocities_;  // half a step behind
  std::vector<double> residuals_;   // internal less external forces
  std::vector<double> region_scratch_;
  double region_energy_ = 0;
  std::size_t stage_ = 0;
  std::uint64_t steps_ = 0;
  Increment increment_{.ends_stage = true};
  double damping_loss_ = 0;
  double peak_work_ = 0;
  Row row_;
};

}  // namespace ldpm
