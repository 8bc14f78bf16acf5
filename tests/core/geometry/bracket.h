#pragma once

#include <numbers>
#include <vector>

#include "core/base/vec3.h"

namespace ldpm {

// The triangles of an L, 70 x 70 x 30 mm less a 25 mm square, with a hole of radius 10 mm. As CAD programs export it,
// they are as long as the faces and, round the hole, as narrow as `sides` makes them.
inline std::vector<Vec3> bracket_corners(int sides) {
  const std::vector<Vec3> outer = {{70, 0}, {70, 45}, {45, 45}, {45, 70}, {0, 70}, {0, 0}};
  const Vec3 centre{27, 27};
  const Vec3 up{0, 0, 30};
  std::vector<Vec3> corners;
  const auto cap = [&](Vec3 a, Vec3 b, Vec3 c) { corners.insert(corners.end(), {a, c, b, a + up, b + up, c + up}); };
  const auto wall = [&](Vec3 a, Vec3 b) { corners.insert(corners.end(), {a, b, b + up, a, b + up, a + up}); };
  const auto rim = [&](int i) {
    const double angle = 2 * std::numbers::pi * (i % sides) / sides;
    return centre + 10 * Vec3{std::cos(angle), std::sin(angle)};
  };
  const auto facing = [&](const Vec3& corner) {
    const double turns = std::atan2(corner.y - centre.y, corner.x - centre.x) / (2 * std::numbers::pi);
    return static_cast<int>(std::lround((turns + 1) * sides)) % sides;
  };
  for (std::size_t k = 0; k < outer.size(); ++k) {
    const Vec3& from = outer[k];
    const Vec3& to = outer[(k + 1) % outer.size()];
    const int first = facing(from);
    const int count = (facing(to) - first + sides) % sides;
    wall(from, to);
    cap(from, to, rim(first + count / 2));
    for (int i = 0; i < count; ++i) {
      cap(i < count / 2 ? from : to, rim(first + i + 1), rim(first + i));
      wall(rim(first + i + 1), rim(first + i));
    }
  }
  return corners;
}

}  // namespace ldpm
