#include "core/geometry/surface/plane_region.h"

#include <algorithm>
#include <deque>
#include <map>

#include "core/geometry/surface/plane_delaunay.h"
#include "core/geometry/surface/surface.h"

namespace ldpm {
namespace {

using Apexes = std::map<Segment, NodeIndex>;  // for each side of a triangle, anticlockwise, its third corner

void add(Apexes& apexes, NodeIndex a, NodeIndex b, NodeIndex c) {
  apexes[{a, b}] = c;
  apexes[{b, c}] = a;
  apexes[{c, a}] = b;
}

// Flips the sides that cross `segment` until it is a side itself (Sloan, Computers & Structures 47, 1993).
// CGAL's constrained triangulation chooses other flips beside a narrow notch, so a seed would no longer give the mesh
// of earlier releases: for 6% of seeds in a beam with a 2 mm notch, and 72% with one of 0.5 mm.
void enforce(Apexes& apexes, const std::vector<Vec3>& points, const Segment& segment) {
  if (apexes.contains(segment) || apexes.contains({segment[1], segment[0]})) return;
  const auto parts = [&](const Segment& line, const Segment& ends) {
    const auto side = [&](NodeIndex end) {
      return cross(points[line[1]] - points[line[0]], points[end] - points[line[0]]).z;
    };
    return side(ends[0]) * side(ends[1]) < 0;
  };
  const auto crosses = [&](const Segment& a, const Segment& b) { return parts(a, b) && parts(b, a); };
  std::deque<Segment> waiting;
  for (const auto& [side, apex] : apexes) {
    if (side[0] < side[1] && apexes.contains({side[1], side[0]}) && crosses(side, segment)) waiting.push_back(side);
  }
  // A border that crosses itself would never finish; it leaves a surface that is not closed.
  for (std::size_t tries = 100 * waiting.size() * waiting.size(); tries > 0 && !waiting.empty(); --tries) {
    Segment side = waiting.front();
    waiting.pop_front();
    const auto [a, b] = side;
    if (const Segment flipped{apexes.at({a, b}), apexes.at({b, a})}; crosses(side, flipped)) {
      apexes.erase({a, b});
      apexes.erase({b, a});
      add(apexes, a, flipped[1], flipped[0]);
      add(apexes, b, flipped[0], flipped[1]);
      side = flipped;
    }
    if (crosses(side, segment)) waiting.push_back(side);
  }
}

}  // namespace

std::vector<double> PlaneRegion::crossings(double x) const {
  std::vector<double> places;
  for (const auto [from, to] : border) {
    const Vec3& a = points[from];
    const Vec3& b = points[to];
    if ((a.x <= x) != (b.x <= x)) places.push_back(a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x));
  }
  std::ranges::sort(places);
  return places;
}

bool PlaneRegion::contains(const Vec3& point) const {
  return std::ranges::count_if(crossings(point.x), [&](double y) { return y > point.y; }) % 2 == 1;
}

double PlaneRegion::distance_to_border(const Vec3& point) const {
  double least = HUGE_VAL;
  for (const auto [from, to] : border) {
    least = std::min(least, norm(nearest_on_segment(points[from], points[to], point) - point));
  }
  return least;
}

std::vector<Triangle> PlaneRegion::triangles() const {
  Apexes apexes;
  for (const auto [a, b, c] : plane_delaunay(points)) add(apexes, a, b, c);
  for (const Segment& segment : border) enforce(apexes, points, segment);
  std::vector<Triangle> inside;
  for (const auto& [side, c] : apexes) {
    const auto [a, b] = side;
    if (a < b && a < c && contains((points[a] + points[b] + points[c]) / 3)) inside.push_back({a, b, c});
  }
  return inside;
}

}  // namespace ldpm
