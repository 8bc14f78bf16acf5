#pragma once

namespace ldpm {

// A facet's strengths and its fracture energy grow by 1 + c1·asinh(ẇ/c0), for the speed ẇ at which its cells part.
struct RateEffect {
  double sensitivity = 0;         // c1
  double reference_speed = 1e-5;  // c0, mm/s
  bool in_bars = false;
};

// Speeds are smoothed over about this many steps, so that the strength does not chatter as a node rings.
inline constexpr double kRateSteps = 8;

}  // namespace ldpm
