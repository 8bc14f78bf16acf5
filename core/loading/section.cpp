#include "core/loading/section.h"

#include <algorithm>
#include <limits>
#include <set>

namespace ldpm {

// By the divergence theorem, the section balances the part of the boundary that lies beyond the plane.
double section_area(std::span<const Vec3> positions, std::span<const Triangle> boundary, int axis, double position) {
  double area = 0;
  for (const Triangle& triangle : boundary) {
    const auto corner = [&](int k) { return positions[triangle[k]]; };
    std::array<double, 3> heights = {corner(0)[axis] - position, corner(1)[axis] - position,
                                     corner(2)[axis] - position};
    std::ranges::sort(heights);
    const auto [low, middle, high] = heights;
    if (high <= 0) continue;
    const double share_beyond = low > 0      ? 1
                                : middle > 0 ? 1 - low * low / ((middle - low) * (high - low))
                                             : high * high / ((high - low) * (high - middle));
    area += share_beyond * cross(corner(1) - corner(0), corner(2) - corner(0))[axis] / 2;
  }
  return area;
}

double least_section_area(std::span<const Vec3> positions, std::span<const Triangle> boundary, int axis) {
  constexpr int kCuts = 200;
  const Bounds bounds = bounds_of(positions);
  const double height = bounds.high[axis] - bounds.low[axis];
  std::set<double> cuts;
  for (int cut = 1; cut < kCuts; ++cut) cuts.insert(bounds.low[axis] + height * cut / kCuts);
  // A thin notch may lie between those, so its walls get cuts of their own.
  for (const Triangle& face : boundary) {
    const double level = positions[face[0]][axis];
    if (level != positions[face[1]][axis] || level != positions[face[2]][axis]) continue;
    if (std::min(level - bounds.low[axis], bounds.high[axis] - level) < height / kCuts) continue;
    cuts.insert({level - 1e-6 * height, level + 1e-6 * height});
  }
  double least = std::numeric_limits<double>::infinity();
  for (const double position : cuts) least = std::min(least, section_area(positions, boundary, axis, position));
  return least;
}

}  // namespace ldpm
