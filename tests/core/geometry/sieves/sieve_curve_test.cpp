#include "core/geometry/sieves/sieve_curve.h"

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "core/base/random.h"

namespace ldpm {
namespace {

TEST(SieveCurve, ParticlesFollowAGapGradedCurve) {
  const Grading grading{3, 16, 0, 0.7, {{2, 0.3}, {4, 0.5}, {8, 0.5}, {16, 1}}};
  EXPECT_DOUBLE_EQ(target_passing(grading, std::sqrt(8.0 * 16)), 0.75);
  Random random(1);
  const std::vector<double> diameters = sample_diameters(grading, 1e8, random);
  double passing = 1;
  for (const double diameter : diameters) {
    ASSERT_FALSE(diameter > 4 && diameter < 8);
    ASSERT_NEAR(passing, target_passing(grading, diameter), 0.005);
    passing -= std::numbers::pi / 6 * std::pow(diameter, 3) / 0.7e8;
  }
  const double mean_volume = std::numbers::pi / 6 * diameter_moment(grading, 3);
  EXPECT_NEAR(diameters.size() * mean_volume / (1e8 * simulated_fraction(grading)), 1, 0.01);
}

}  // namespace
}  // namespace ldpm
