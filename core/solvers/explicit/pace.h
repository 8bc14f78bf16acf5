#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/mechanics/energies.h"
#include "core/solvers/explicit/increment.h"
#include "core/solvers/explicit/ramps.h"

namespace ldpm {

// Chooses how fast a quasi-static stage is loaded. The law has no rate, so a slower pace only removes inertia.
//
// The speed is chosen once a tick, which is the period of the specimen's ringing. The positions at the ticks are the
// control points of a cubic B-spline, so the loading starts, changes speed and comes to rest without a jolt.
class Pace {
 public:
  // With `steps`, each ramp runs at a constant speed and the stage takes that many steps.
  void begin_stage(std::vector<Ramp> ramps, double time_step, std::optional<std::uint64_t> steps);

  // `energies` are those of the latest row.
  Increment next(const Energies& energies);

  template <class Archive>
  void serialize(Archive& archive) {
    archive(ramps_, fixed_steps_, time_step_, tick_steps_, row_steps_, state_.ramp, state_.step, state_.ticks,
            state_.points, state_.work_before, state_.restraint, memory_.peak_stored, memory_.dissipated,
            memory_.kinetic);
  }

 private:
  void begin_ramp();
  void begin_tick(const Energies& energies);
  double adaptive_stride(const Energies& energies);

  struct State {
    std::size_t ramp = 0;
    std::uint64_t step = 0;  // within the ramp
    std::uint64_t ticks = 0;
    std::array<double, 4> points{};  // as fractions of the ramp
    double work_before = 0;          // the ramp
    double restraint = 1;            // the share of the usual speed that inertia allows
  };

  // What outlasts a ramp.
  struct Memory {
    double peak_stored = 0;
    double dissipated = 0;  // at the last tick
    double kinetic = 0;
  };

  std::vector<Ramp> ramps_;
  std::vector<std::uint64_t> fixed_steps_;  // for each ramp; empty if the pace adapts
  double time_step_ = 0;
  double tick_steps_ = 0;
  std::uint64_t row_steps_ = 0;
  State state_;
  Memory memory_;
};

}  // namespace ldpm
