#include "core/geometry/packing/taken_space.h"

#include <algorithm>

namespace ldpm {

TakenSpace::TakenSpace(const Bounds& bounds, double cube_size, std::size_t spheres)
    : origin_(bounds.low), cubes_per_length_(1 / cube_size) {
  constexpr double kMostWordsPerSphere = 32;
  const auto count = [&](int axis) { return std::floor((bounds.high - bounds.low)[axis] * cubes_per_length_) + 1; };
  const auto words = [&] { return std::ceil(count(0) / 64) * count(1) * count(2); };
  while (words() > kMostWordsPerSphere * static_cast<double>(spheres + 1)) cubes_per_length_ *= 0.8;
  ends_ = {count(0), count(1), count(2)};
  for (int axis = 0; axis < 3; ++axis) counts_[axis] = static_cast<std::int64_t>(ends_[axis]);
  words_.resize(static_cast<std::size_t>(words()));
}

void TakenSpace::add(const Sphere& sphere) {
  constexpr double kRounding = 1e-6;
  const Vec3 centre = cubes_per_length_ * (sphere.centre - origin_);
  const double radius = cubes_per_length_ * sphere.radius - kRounding;
  // The cubes along an axis that lie within the root of `squared` of the centre: the first, and one past the last.
  const auto within = [&](int axis, double squared) {
    const double reach = std::sqrt(std::max(0.0, squared));
    return std::array{static_cast<std::int64_t>(std::max(0.0, centre[axis] - reach + 1)),
                      static_cast<std::int64_t>(std::min(ends_[axis], centre[axis] + reach))};
  };
  const auto far_side_squared = [&](int axis, std::int64_t cube) {
    const double distance = std::abs(static_cast<double>(cube) + 0.5 - centre[axis]) + 0.5;
    return distance * distance;
  };
  for (auto [z, z_end] = within(2, radius * radius); z < z_end; ++z) {
    const double disc = radius * radius - far_side_squared(2, z);
    for (auto [y, y_end] = within(1, disc); y < y_end; ++y) {
      for (auto [x, x_end] = within(0, disc - far_side_squared(1, y)); x < x_end; x += 64 - x % 64) {
        words_[word_of(x, y, z)] |= ~std::uint64_t{0} >> std::max<std::int64_t>(0, 64 - (x_end - x)) << (x % 64);
      }
    }
  }
}

}  // namespace ldpm
