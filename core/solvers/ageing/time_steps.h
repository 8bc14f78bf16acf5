#pragma once

#include <span>
#include <vector>

#include "core/loading/loading.h"

namespace ldpm {

inline constexpr double kFirstTimeStep = 0.01;  // days, or that share of a shorter stage
// Decades' worth of steps between two corners of an action, and of the weather.
inline constexpr double kActionDecades = 5;
inline constexpr double kWeatherDecades = 0.4;

// The days on which the steps of a stage end, counted like `start` from the start of the test. They grow from the start
// of the stage and from each of the `events`, and end on every corner of a history.
std::vector<double> time_steps(const Stage& stage, std::span<const Exposure> exposures, double start,
                               std::vector<double> events, double per_decade);

}  // namespace ldpm
