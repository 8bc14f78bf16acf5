#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/geometry/mesostructure.h"

namespace ldpm {

// A union of spheres, as a bit for each small cube that lies wholly inside one of them.
class TakenSpace {
 public:
  // Cubes are `cube_size` wide, or wider if there would be very many for each of the `spheres`.
  TakenSpace(const Bounds& bounds, double cube_size, std::size_t spheres);

  void add(const Sphere& sphere);

  // Never true of a point outside the spheres. It may be false of one near their surface.
  bool surely_holds(const Vec3& point) const {
    const auto [x, y, z] = cube_at(point);
    return x >= 0 && (words_[word_of(x, y, z)] >> (x % 64) & 1) != 0;
  }

  void prefetch(const Vec3& point) const {
    const auto [x, y, z] = cube_at(point);
    __builtin_prefetch(&words_[word_of(x, y, z)]);
  }

 private:
  // Its x is −1 outside the bounds.
  std::array<std::int64_t, 3> cube_at(const Vec3& point) const {
    const auto [x, y, z] = cubes_per_length_ * (point - origin_);
    if (!(x >= 0 && y >= 0 && z >= 0 && x < ends_.x && y < ends_.y && z < ends_.z)) return {-1, 0, 0};
    return {static_cast<std::int64_t>(x), static_cast<std::int64_t>(y), static_cast<std::int64_t>(z)};
  }

  // A word is 64 cubes along x. The next along y follows it, so a sphere touches few cache lines.
  std::int64_t word_of(std::int64_t x, std::int64_t y, std::int64_t z) const {
    return (x / 64 * counts_[2] + z) * counts_[1] + y;
  }

  Vec3 origin_;
  double cubes_per_length_;
  std::array<std::int64_t, 3> counts_{};
  Vec3 ends_;  // the counts, as coordinates
  std::vector<std::uint64_t> words_;
};

}  // namespace ldpm
