#include "core/loading/specimen/beam_sections.h"

#include <algorithm>
#include <cassert>
#include <set>

namespace ldpm {
namespace {

constexpr int kCuts = 1000;
constexpr double kRounding = 1e-5;  // of a length or an area
// A faceted surface makes the section waver by less than these shares of the area and the modulus.
constexpr double kNeckArea = 0.97;
constexpr double kNeckModulus = 0.95;
constexpr double kSameModulus = 1.02;

// Evenly spaced, and between each two walls across x, since a thin notch may lie between the others.
std::vector<double> cut_positions(const Specimen& specimen) {
  const double length = specimen.size().x;
  std::set<double> walls;
  for (const Triangle& face : specimen.boundary()) {
    const auto [low, high] =
        std::minmax({specimen.position(face[0]).x, specimen.position(face[1]).x, specimen.position(face[2]).x});
    if (high - low < kRounding * length) walls.insert(low);
  }
  std::set<double> cuts = {specimen.middle().x};
  for (int cut = 0; cut < kCuts; ++cut) cuts.insert(specimen.bounds().low.x + length * (cut + 0.5) / kCuts);
  for (auto wall = walls.begin(); wall != walls.end() && std::next(wall) != walls.end(); ++wall) {
    if (*std::next(wall) - *wall > kRounding * length) cuts.insert((*wall + *std::next(wall)) / 2);
  }
  return {cuts.begin(), cuts.end()};
}

// Visits each side of each cut's outline, anticlockwise in (y, z), with points taken from the specimen's middle.
template <class Visit>
void for_each_side(const Specimen& specimen, std::span<const double> cuts, const Visit& visit) {
  const Vec3 middle = specimen.middle();
  for (const Triangle& face : specimen.boundary()) {
    const std::array corners = {specimen.position(face[0]), specimen.position(face[1]), specimen.position(face[2])};
    const auto [low, high] = std::minmax({corners[0].x, corners[1].x, corners[2].x});
    for (auto cut = std::ranges::lower_bound(cuts, low); cut != cuts.end() && *cut < high; ++cut) {
      std::array<Vec3, 2> ends;
      for (int k = 0; k < 3; ++k) {
        const Vec3& a = corners[k];
        const Vec3& b = corners[(k + 1) % 3];
        if ((a.x > *cut) != (b.x > *cut)) ends[a.x > *cut ? 0 : 1] = a + (*cut - a.x) / (b.x - a.x) * (b - a) - middle;
      }
      visit(cut - cuts.begin(), ends[0], ends[1]);
    }
  }
}

// The integrals of 1, y, z and their products over a section, by Green's theorem.
struct Moments {
  double area = 0;
  double y = 0;
  double z = 0;
  double yy = 0;
  double yz = 0;
  double zz = 0;

  void add_side(const Vec3& a, const Vec3& b) {
    const double twice = a.y * b.z - b.y * a.z;
    area += twice / 2;
    y += twice * (a.y + b.y) / 6;
    z += twice * (a.z + b.z) / 6;
    yy += twice * (a.y * a.y + a.y * b.y + b.y * b.y) / 12;
    zz += twice * (a.z * a.z + a.z * b.z + b.z * b.z) / 12;
    yz += twice * (2 * a.y * a.z + a.y * b.z + b.y * a.z + 2 * b.y * b.z) / 24;
  }

  // No other section of this width and area has so small a second moment.
  bool is_rectangle(double width) const {
    constexpr double kRaggedness = 1.005;
    return zz - z * z / area < kRaggedness * area * area * area / (12 * width * width);
  }

  // Under a unit sagging moment, in a beam that is free to bend sideways too.
  double tension_at(const Vec3& point) const {
    const double sideways = yy - y * y / area;
    const double upright = zz - z * z / area;
    const double product = yz - y * z / area;
    return (product * (point.y - y / area) - sideways * (point.z - z / area)) /
           (sideways * upright - product * product);
  }
};

std::vector<BeamSection> sections_of(const Specimen& specimen) {
  const std::vector<double> cuts = cut_positions(specimen);
  std::vector<Moments> moments(cuts.size());
  for_each_side(specimen, cuts, [&](std::size_t cut, const Vec3& a, const Vec3& b) { moments[cut].add_side(a, b); });
  std::vector<double> tension(cuts.size());
  std::vector<double> lowest(cuts.size(), HUGE_VAL);
  for_each_side(specimen, cuts, [&](std::size_t cut, const Vec3& a, const Vec3&) {
    tension[cut] = std::max(tension[cut], moments[cut].tension_at(a));
    lowest[cut] = std::min(lowest[cut], a.z);
  });
  const double whole = specimen.size().y * specimen.size().z;
  const double level = specimen.middle().z;
  std::vector<BeamSection> sections;
  for (std::size_t cut = 0; cut < cuts.size(); ++cut) {
    const double area = moments[cut].area;
    // Meshes that are tied together may leave a hair between them, or overlap by one.
    if (area < kRounding * whole || area > (1 + kRounding) * whole) continue;
    // The floor of a meshed notch may be ragged, and its lowest corner is no extreme fibre.
    const double width = specimen.size().y;
    const double modulus = moments[cut].is_rectangle(width) ? area * area / (6 * width) : 1 / tension[cut];
    sections.push_back({cuts[cut], area, modulus, level + lowest[cut], level + moments[cut].z / area});
  }
  return sections;
}

const BeamSection& nearest(std::span<const BeamSection> sections, double x) {
  return *std::ranges::min_element(sections, {}, [&](const BeamSection& section) { return std::abs(section.x - x); });
}

}  // namespace

BeamSections::BeamSections(const Specimen& specimen) : reach_(specimen.size().z), sections_(sections_of(specimen)) {
  assert(!sections_.empty());
  middle_ = nearest(sections_, specimen.middle().x);
  unnotched_ = surrounding(middle_.x, &BeamSection::modulus);
  find_necks();
}

const BeamSection& BeamSections::surrounding(double x, Measure measure) const {
  const auto greatest = [&](double from, double to) -> const BeamSection& {
    return *std::ranges::max_element(std::ranges::lower_bound(sections_, from, {}, &BeamSection::x),
                                     std::ranges::upper_bound(sections_, to, {}, &BeamSection::x), {}, measure);
  };
  const BeamSection& before = greatest(x - reach_, x);
  const BeamSection& after = greatest(x, x + reach_);
  return before.*measure < after.*measure ? before : after;
}

void BeamSections::find_necks() {
  const auto is_in_neck = [&](const BeamSection& section) {
    return section.area < kNeckArea * surrounding(section.x, &BeamSection::area).area ||
           section.modulus < kNeckModulus * surrounding(section.x, &BeamSection::modulus).modulus;
  };
  for (auto first = sections_.begin(); (first = std::find_if(first, sections_.end(), is_in_neck)) != sections_.end();) {
    const auto end = std::find_if_not(first, sections_.end(), is_in_neck);
    necks_.push_back({first->x, std::prev(end)->x, least_of({first, end})});
    first = end;
  }
}

// The middle of a notch's floor, or the middle of the beam if that is on it.
BeamSection BeamSections::least_of(std::span<const BeamSection> neck) const {
  const double least = std::ranges::min(neck, {}, &BeamSection::modulus).modulus;
  std::vector<BeamSection> floor;
  for (const BeamSection& section : neck) {
    if (section.modulus <= kSameModulus * least) floor.push_back(section);
  }
  const bool is_central = floor.front().x <= middle_.x && middle_.x <= floor.back().x;
  return nearest(floor, is_central ? middle_.x : (floor.front().x + floor.back().x) / 2);
}

}  // namespace ldpm
