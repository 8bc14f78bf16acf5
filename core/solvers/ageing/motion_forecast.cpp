#include "core/solvers/ageing/motion_forecast.h"

#include <cmath>
#include <utility>

namespace ldpm {

void MotionForecast::begin_step(double likeness, DofBlocks& blocks) {
  constexpr double kMostSurprise = 0.5;  // of the motion
  constexpr double kMostGrowth = 3;      // A much shorter step tells too little.
  const double surprise = blocks.sum([&](auto part) { return (part(found_) - part(expected_)).square().sum(); });
  is_followed_ = likeness != 0 && std::abs(likeness) < kMostGrowth &&
                 surprise < kMostSurprise * kMostSurprise * blocks.dot(found_, found_);
  blocks.each([&](auto part) {
    part(expected_) = likeness * part(found_);
    part(found_) = (is_followed_ ? 1.0 : 0.0) * part(expected_);
  });
}

// The work is by the trapezoidal rule: these residuals end the last move, and begin this one.
void MotionForecast::advance(double share, std::vector<double>& displacements, std::span<const double> residuals,
                             DofBlocks& blocks) {
  const double mean_share = (share + std::exchange(last_share_, share)) / 2;
  if (!is_followed_ || mean_share == 0) return;
  work_ += mean_share * blocks.sum([&](auto part) {
    part(displacements) += share * part(expected_);
    return (part(residuals) * part(expected_)).sum();
  });
}

void MotionForecast::note(std::span<const double> motion, DofBlocks& blocks) {
  blocks.each([&](auto part) { part(found_) += part(motion); });
}

}  // namespace ldpm
