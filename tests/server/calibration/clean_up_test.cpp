#include "server/calibration/curves/clean_up.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "server/calibration/search/curve_target.h"

namespace ldpm {
namespace {

// Straight up to 0.8, with a peak of 1 at x = 1.2 and a long tail.
double load_at(double x) {
  return x < 0.8 ? x : x < 1.6 ? 1 - 1.25 * std::pow(x - 1.2, 2) : 0.8 * std::exp(0.6 * (1.6 - x));
}

Trace true_curve(int rows = 600) {
  Trace trace;
  for (int i = 0; i <= rows; ++i) trace.push_back({6.0 * i / rows, load_at(6.0 * i / rows)});
  return trace;
}

double farthest_from_truth(const Trace& raw) {
  const Trace trace = cleaned(raw).trace;
  const auto distances = CurveTarget(without_toe(trace, straight_part_of(trace)), 0, 0.25).distances(true_curve());
  return std::abs(std::ranges::max(distances, {}, [](double distance) { return std::abs(distance); }));
}

TEST(CleanUp, LeavesACleanCurveAlone) {
  EXPECT_TRUE(cleaned(true_curve()).notes.empty());
  EXPECT_LT(farthest_from_truth(true_curve()), 1e-3);
}

TEST(CleanUp, StartsWhereTheGaugeWasZeroed) {
  Trace raw(20, {0.7, 0.005});
  for (const Point& point : true_curve()) raw.push_back(point);
  EXPECT_LT(farthest_from_truth(raw), 1e-3);
}

TEST(CleanUp, TakesOffAToeAnOffsetAndAFalseZero) {
  Trace raw;
  for (double x = -1; x < 0.2; x += 0.01) raw.push_back({x, x < -0.2 ? 0 : std::pow(x + 0.2, 2) / 0.8});
  for (const Point& point : true_curve()) {
    if (point.x >= 0.2) raw.push_back(point);
  }
  for (Point& point : raw) point = {point.x + 7, point.y + 0.06};
  EXPECT_LT(farthest_from_truth(raw), 5e-3);
}

TEST(CleanUp, SmoothsNoiseOnAnySeedAndKeepsThePeak) {
  for (unsigned seed = 1; seed <= 20; ++seed) {
    std::mt19937 random(seed);
    std::normal_distribution noise(0.0, 0.02);
    Trace raw = true_curve(2000);
    for (Point& point : raw) point = {point.x + noise(random) / 10, point.y + noise(random)};
    raw[900].y = 3;
    EXPECT_NEAR(peak_of(cleaned(raw).trace).y, 1, 0.02) << seed;
    EXPECT_LT(farthest_from_truth(raw), 0.02) << seed;
  }
}

TEST(CleanUp, SmoothingKeepsTheFirstCrackOfACurveThatHardens) {
  std::mt19937 random(1);
  std::normal_distribution noise(0.0, 0.01);
  Trace raw;
  for (double x = 0; x < 15; x += 0.025) raw.push_back({x, std::min(x, 1 + 0.02 * (x - 1)) + noise(random)});
  const Trace trace = cleaned(raw).trace;
  EXPECT_NEAR(trace[0].y, 0, 0.05);
  EXPECT_NEAR(rise_between(trace, 0.2, 0.8).compliance, 1, 0.1);
}

TEST(CleanUp, DropsLoopsAndKeepsASnapBack) {
  Trace looped;
  for (const Point& point : true_curve()) {
    looped.push_back(point);
    for (int k = -19; k < 20 && (point.x == 2 || point.x == 3); ++k) {
      const double share = std::abs(k) / 20.0;
      looped.push_back({point.x * (0.5 + share / 2), point.y * share});
    }
  }
  EXPECT_LT(farthest_from_truth(looped), 1e-3);
  const Trace snap = {{0, 0}, {0.5, 0.5}, {1, 1}, {0.9, 0.7}, {0.8, 0.4}, {0.95, 0.25}, {1.2, 0.2}, {2, 0.1}};
  EXPECT_EQ(envelope_of(snap).trace.size(), snap.size());
}

TEST(CleanUp, EndsAtASuddenBreak) {
  Trace raw = cut_at(true_curve(), 1.2);
  raw.push_back({9, 0});
  const CleanCurve curve = cleaned(raw);
  EXPECT_TRUE(curve.broke);
  EXPECT_NEAR(curve.trace.back().x, 1.2, 1e-9);
}

TEST(CurveTarget, HasTheSignOfTheGap) {
  Trace higher = true_curve();
  for (Point& point : higher) point.y *= 1.1;
  for (const double distance : CurveTarget(true_curve(), 0, 0.1).distances(higher)) EXPECT_GT(distance, 0);
  for (const double distance : CurveTarget(higher, 0, 0.1).distances(true_curve())) EXPECT_LT(distance, 0);
}

}  // namespace
}  // namespace ldpm
