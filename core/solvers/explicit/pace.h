#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/solvers/model.h"

namespace ldpm {

// A part of a stage in which every actuator moves in a straight line.
struct Ramp {
  double begin = 0;  // fractions of the stage
  double end = 0;
  double energy = 0;        // that the undamaged specimen would store over the whole ramp, N·mm
  double linear_share = 1;  // of the ramp, that it would take before it cracks or crushes

  template <class Archive>
  void serialize(Archive& archive) {
    archive(begin, end, energy, linear_share);
  }
};

// The work that the actuators would do if each carried its greatest load so far.
struct PeakWork {
  double of_row = 0;
  double of_travel = 0;        // the greatest so far
  double at_present_load = 0;  // over that travel
  double lead_load = 0;        // of the stage's first actuator
  bool retraces = false;       // The actuators are where they have been before.
};

// Chooses how fast a quasi-static stage is loaded. The law has no rate, so a slower pace only removes inertia.
//
// By virtual work, inertia adds to the load the rate at which kinetic energy changes with the travel. Both go with the
// square of the speed, so the error of one row says how fast the next may be.
class Pace {
 public:
  explicit Pace(const SolverSettings& settings)
      : tolerance_(settings.tolerance),
        speed_share_(settings.speed_share),
        is_reinforced_(settings.is_reinforced),
        peak_stored_(settings.least_energy) {}

  // With `steps`, each ramp runs at a constant speed and the stage takes that many steps.
  void begin_stage(std::vector<Ramp> ramps, std::optional<std::uint64_t> steps);

  Increment next();
  // The share of their momenta that the nodes should keep in this step. Slowing them with the loading takes no force.
  double kept_momentum() const { return kept_momentum_; }

  // Returns the error of the load in the row that has just ended, over the peak so far. `kinetic` includes
  // what damping adds to the mass.
  double judge_row(const Energies& energies, double kinetic, const PeakWork& work, bool may_level_off);
  // A brittle bar gives no warning, so a row must end just before it breaks. `use` is as in Element::brittle_use.
  void approach_break(double use);

  template <class Archive>
  void serialize(Archive& archive) {
    archive(ramps_, fixed_steps_, ramp_, step_, position_, speed_, restraint_, peak_stored_, past_kinetic_, dissipated_,
            level_load_, level_travel_, outward_restraint_);
  }

 private:
  double fixed_position() const;
  double travel_scale() const;
  void choose_speed();
  bool stays_level(const PeakWork& work, double load);
  double least_restraint(bool is_level) const;

  double tolerance_;
  double speed_share_;
  bool is_reinforced_;
  std::vector<Ramp> ramps_;
  std::vector<std::uint64_t> fixed_steps_;  // for each ramp; empty if the pace adapts
  std::size_t ramp_ = 0;
  std::uint64_t step_ = 0;  // within the ramp
  double position_ = 0;     // as a share of the ramp
  double speed_ = 0;
  double restraint_ = 1;  // the speed, over the most that the curve's resolution allows
  double peak_stored_;
  double past_kinetic_ = 0;  // the mean over the last of the travel, as it would have been at the present speed
  double dissipated_ = 0;
  double outward_restraint_ = 1;  // when it last went where it had not been
  double level_load_ = 0;         // N; the load has been near it for the share `level_travel_` of the travel
  double level_travel_ = 0;
  double kept_momentum_ = 0;
};

}  // namespace ldpm
