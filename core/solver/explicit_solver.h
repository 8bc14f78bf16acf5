#pragma once

#include <cstdint>
#include <stdexcept>
#include <vector>

#include "core/solver/drives.h"
#include "core/solver/energies.h"
#include "core/solver/facet_forces.h"
#include "core/solver/model.h"
#include "core/solver/pace.h"

namespace ldpm {

// A row of the curve. The gauges are averaged over the steps since the row before, which takes out the ringing.
struct Row {
  double time = 0;  // s
  std::vector<double> gauges;
  Energies energies;
};

class UnstableRun : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The central-difference scheme. A step within a stage allocates nothing.
class ExplicitSolver {
 public:
  explicit ExplicitSolver(const Model& model);

  // Returns whether the step completed a row. Throws UnstableRun.
  bool step();

  bool finished() const { return stage_ == model_.loading.stages.size(); }
  const Row& row() const { return row_; }
  std::uint64_t steps() const { return steps_; }
  double time_step() const { return time_step_; }
  // Of the whole loading, from 0 to 1.
  double progress() const;
  std::span<const double> displacements() const { return displacements_; }
  const std::vector<ChunkState>& facet_states() const { return facets_.states(); }

 private:
  void begin_stage();
  void integrate();
  void balance_forces();
  void read_gauges();
  void end_row();
  double kinetic_energy() const;
  void check_stability();

  const Model& model_;
  const std::vector<double> unheld_inverse_masses_;  // with no actuator under displacement control
  const double time_step_;
  std::vector<double> inverse_masses_;

  FacetForces facets_;
  Drives drives_;
  Pace pace_;
  std::vector<double> displacements_;
  std::vector<double> velocities_;  // half a step behind
  std::vector<double> residuals_;   // internal less external forces
  std::size_t stage_ = 0;
  std::uint64_t steps_ = 0;
  Beat beat_{.ends_stage = true};

  std::vector<double> gauge_sums_;
  std::uint64_t summed_steps_ = 0;
  double peak_work_ = 0;
  Row row_;
};

}  // namespace ldpm
