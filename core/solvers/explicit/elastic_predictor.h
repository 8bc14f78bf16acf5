#pragma once

#include <vector>

#include "core/solvers/actuators.h"
#include "core/solvers/explicit/pace.h"
#include "core/solvers/linear/dof_blocks.h"
#include "core/solvers/linear/elastic_system.h"

namespace ldpm {

// The response of the undamaged specimen to each action of a stage. Every step moves the nodes by it at once, so that
// inertia resists only what cracking and flow add.
class ElasticPredictor {
 public:
  ElasticPredictor(const Loading& loading, const Actuators& actuators) : loading_(loading), actuators_(actuators) {}

  // The actuators have just begun the stage. Throws InputError if a gauge that is to control a jack does not feel it.
  std::vector<Ramp> begin_stage(std::size_t stage, const Assembly& assembly, ElasticSystem& system,
                                std::span<const double> displacements);

  // A jack that a gauge controls goes as far as brings the gauge to its target.
  void advance(double from, double to, std::vector<double>& displacements, DofBlocks& blocks);
  // Puts at each jack's degree of freedom the load that it has once the specimen has settled elastically.
  void settle_loads(std::vector<double>& residuals, DofBlocks& blocks);
  // What it has given the specimen for jacks that had lifted off, and so did no work.
  double idle_work() const { return idle_work_; }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(stage_, responses_, moves_, idle_work_, gauge_zero_, gauge_gain_);
  }

 private:
  const std::vector<Action>& actions() const { return loading_.stages[stage_].actions; }
  // Of its load or its travel, as the undamaged specimen would need it.
  double change(const Action& action, double from, double to) const;
  Ramp ramp(double from, double to, const Assembly& assembly, ElasticSystem& system) const;

  const Loading& loading_;
  const Actuators& actuators_;
  std::size_t stage_ = 0;
  std::vector<std::vector<double>> responses_;  // to a unit of each action; 0 at slaves
  std::vector<double> moves_;                   // of each action in the last step
  double idle_work_ = 0;
  double gauge_zero_ = 0;  // its reading less its target
  double gauge_gain_ = 1;  // its change for a unit of travel
};

}  // namespace ldpm
