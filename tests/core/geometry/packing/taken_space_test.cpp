#include "core/geometry/packing/taken_space.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <numbers>

#include "core/base/random.h"

namespace ldpm {
namespace {

TEST(TakenSpace, HoldsAllButTheRimOfItsSpheresAndNothingElse) {
  constexpr double kCube = 0.5;
  Random random(1);
  const Bounds bounds{{-40, 0, 5}, {60, 20, 25}};
  const auto near_bounds = [&] { return Vec3{random.between(-45, 65), random.between(-5, 25), random.between(0, 30)}; };
  TakenSpace space(bounds, kCube, 1000);
  std::vector<Sphere> spheres = {{{0, 10, 15}, 21}};  // wider than a word
  while (spheres.size() < 30) spheres.push_back({near_bounds(), random.between(0.1, 8)});
  for (const Sphere& sphere : spheres) space.add(sphere);
  for (int i = 0; i < 50'000; ++i) {
    const Vec3 point = near_bounds();
    double depth = -HUGE_VAL;
    for (const Sphere& sphere : spheres) depth = std::max(depth, sphere.radius - norm(point - sphere.centre));
    const bool is_deep = depth > std::numbers::sqrt3 * kCube && distance_to(bounds, point) == 0;
    ASSERT_TRUE(space.surely_holds(point) ? depth > 0 : !is_deep) << depth;
  }
}

}  // namespace
}  // namespace ldpm
