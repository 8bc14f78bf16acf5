#include "core/loading/specimen/section.h"

#include <algorithm>
#include <set>
#include <vector>

namespace ldpm {
namespace {

// How many of the sections, listed inwards from an end, lie in a chamfered or rounded edge. That is no neck: it takes
// little of the section, and is over within a quarter of the height.
std::size_t eased_cuts(const std::vector<double>& sections) {
  const auto quarter = sections.begin() + static_cast<std::ptrdiff_t>(sections.size() / 4);
  if (sections[0] > 0.98 * *quarter || sections[0] < 0.5 * *quarter) return 0;
  if (*quarter < 0.97 * sections[sections.size() / 2]) return 0;
  const auto full = std::find_if(sections.begin(), quarter, [&](double area) { return area > 0.99 * *quarter; });
  return std::is_sorted(sections.begin(), full) ? full - sections.begin() : 0;
}

}  // namespace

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

double least_section_area(std::span<const Vec3> positions, std::span<const Triangle> skin, int axis, double margin) {
  constexpr int kCuts = 200;
  // Triangles in a plane along the axis add nothing, and they are most of a box.
  std::vector<Triangle> boundary;
  for (const auto [a, b, c] : skin) {
    if (cross(positions[b] - positions[a], positions[c] - positions[a])[axis] != 0) boundary.push_back({a, b, c});
  }
  const Bounds bounds = bounds_of(positions);
  const double height = bounds.high[axis] - bounds.low[axis];
  std::vector<double> sections;
  for (int cut = 1; cut < kCuts; ++cut) {
    sections.push_back(section_area(positions, boundary, axis, bounds.low[axis] + height * cut / kCuts));
  }
  const auto skipped = static_cast<std::size_t>(margin / height * kCuts);
  const std::size_t below = std::max(skipped, eased_cuts(sections));
  const std::size_t above = std::max(skipped, eased_cuts({sections.rbegin(), sections.rend()}));
  double least = std::ranges::min(std::span(sections).subspan(below, sections.size() - below - above));
  std::set<double> cuts;
  // A thin notch may lie between those, so its walls get cuts of their own.
  for (const Triangle& face : boundary) {
    const double level = positions[face[0]][axis];
    if (level != positions[face[1]][axis] || level != positions[face[2]][axis]) continue;
    if (std::min(level - bounds.low[axis], bounds.high[axis] - level) < height / kCuts) continue;
    cuts.insert({level - 1e-6 * height, level + 1e-6 * height});
  }
  for (const double position : cuts) {
    if (position > bounds.low[axis] + margin && position < bounds.high[axis] - margin)
      least = std::min(least, section_area(positions, boundary, axis, position));
  }
  return least;
}

}  // namespace ldpm
