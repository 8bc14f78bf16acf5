#include "core/geometry/packing/grading.h"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "core/base/random.h"

namespace ldpm {
namespace {

// The largest distance of the sampled fraction passing from Eq. 3 of Cusatis et al. 2011.
double sieve_deviation(const Grading& grading, double volume, std::uint64_t seed) {
  const auto curve = [&](double size) { return std::pow(size / grading.max_size, grading.fuller_exponent); };
  Random random(seed);
  const std::vector<double> diameters = sample_diameters(grading, volume, random);
  double passing = curve(grading.min_size);
  double worst = 0;
  for (auto diameter = diameters.rbegin(); diameter != diameters.rend(); ++diameter) {
    passing += std::numbers::pi / 6 * std::pow(*diameter, 3) / (grading.aggregate_fraction * volume);
    worst = std::max(worst, std::abs(passing - curve(*diameter)));
  }
  return worst;
}

TEST(Grading, ThePapersCubeFollowsTheFullerCurve) {
  double worst = 0;
  for (int seed = 1; seed <= 20; ++seed) worst = std::max(worst, sieve_deviation({4, 8, 0.5, 0.725}, 1e6, seed));
  EXPECT_LT(worst, 0.02);
  RecordProperty("largest_deviation", testing::PrintToString(worst));
}

TEST(Grading, LargeSamplesFollowTheCurveOfAnyExponent) {
  for (const double exponent : {0.3, 0.5, 1.0, 2.0}) EXPECT_LT(sieve_deviation({4, 16, exponent, 0.7}, 1e8, 1), 0.01);
}

TEST(Grading, MomentsMatchTheClosedForms) {
  // With nF = 2 the density on [1, 2] is 2/d².
  const Grading grading{1, 2, 2, 0.7};
  EXPECT_NEAR(diameter_moment(grading, 1), 2 * std::numbers::ln2, 1e-12);
  EXPECT_NEAR(diameter_moment(grading, 3), 3, 1e-12);
}

}  // namespace
}  // namespace ldpm
