#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/solver/beat.h"
#include "core/solver/energies.h"
#include "core/solver/legs.h"

namespace ldpm {

// Chooses how fast a quasi-static stage is loaded. The law has no rate, so a slower pace only removes inertia.
//
// The speed is chosen once a tick, which is the period of the specimen's ringing. The positions at the ticks are the
// control points of a cubic B-spline, so the loading starts, changes speed and comes to rest without a jolt.
class Pace {
 public:
  // With `steps`, each leg runs at a constant speed and the stage takes that many steps.
  void begin_stage(std::vector<Leg> legs, double time_step, std::optional<std::uint64_t> steps);

  // `energies` are those of the latest row.
  Beat next(const Energies& energies);

  template <class Archive>
  void serialize(Archive& archive) {
    archive(legs_, fixed_steps_, time_step_, tick_steps_, row_steps_, state_.leg, state_.step, state_.ticks,
            state_.points, state_.work_before, state_.restraint, memory_.peak_stored, memory_.dissipated,
            memory_.kinetic);
  }

 private:
  void begin_leg();
  void begin_tick(const Energies& energies);
  double adaptive_stride(const Energies& energies);

  struct State {
    std::size_t leg = 0;
    std::uint64_t step = 0;  // within the leg
    std::uint64_t ticks = 0;
    std::array<double, 4> points{};  // as fractions of the leg
    double work_before = 0;          // the leg
    double restraint = 1;            // the share of the usual speed that inertia allows
  };

  // What outlasts a leg.
  struct Memory {
    double peak_stored = 0;
    double dissipated = 0;  // at the last tick
    double kinetic = 0;
  };

  std::vector<Leg> legs_;
  std::vector<std::uint64_t> fixed_steps_;  // for each leg; empty if the pace adapts
  double time_step_ = 0;
  double tick_steps_ = 0;
  std::uint64_t row_steps_ = 0;
  State state_;
  Memory memory_;
};

}  // namespace ldpm
