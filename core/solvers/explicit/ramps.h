#pragma once

#include <span>
#include <vector>

#include "core/mechanics/assembly.h"
#include "core/solvers/actuators.h"
#include "core/solvers/model.h"

namespace ldpm {

// A part of a stage in which every actuator moves in a straight line, with the scales of the elastic response to it.
struct Ramp {
  double begin;  // fractions of the stage
  double end;
  double energy;        // that the whole ramp would store, N·mm
  double period;        // of a vibration in the ramp's shape, if its mass were that of the departures from the frame, s
  double ringing;       // the period at which the specimen rings, as a share of that
  double linear_share;  // of the ramp, at most 1, that an undamaged specimen can take before it cracks or crushes

  template <class Archive>
  void serialize(Archive& archive) {
    archive(begin, end, energy, period, ringing, linear_share);
  }
};

// `actuators` has just begun `stage`. Its frame is set to move with the stage's jacks.
std::vector<Ramp> plan_ramps(const Model& model, const Assembly& assembly, const Stage& stage, Actuators& actuators,
                             std::span<const double> inverse_masses);

}  // namespace ldpm
