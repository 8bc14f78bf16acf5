#include "core/elements/bars/bar_mesh.h"

#include <algorithm>
#include <numbers>

#include "core/elements/bars/bar_ties.h"

namespace ldpm {
namespace {

constexpr double kShearModulusRatio = 1 / 2.6;
constexpr double kShearFactor = 0.9;  // of a round section

// The distances along a straight leg at which it enters or leaves the concrete.
std::vector<double> surface_crossings(const Vec3& start, const Vec3& tangent, double length, const TetLocator& concrete,
                                      double spacing) {
  const auto is_inside = [&](double distance) { return concrete.find(start + distance * tangent).has_value(); };
  const int samples = static_cast<int>(std::ceil(8 * length / spacing));
  std::vector<double> crossings;
  bool was_inside = is_inside(0);
  for (int i = 1; i <= samples; ++i) {
    double high = length * i / samples;
    if (is_inside(high) == was_inside) continue;
    double low = length * (i - 1) / samples;
    for (int halving = 0; halving < 30; ++halving)
      (is_inside((low + high) / 2) == was_inside ? low : high) = (low + high) / 2;
    crossings.push_back(high);
    was_inside = !was_inside;
  }
  return crossings;
}

// The nodes of a leg but its last. They lie on the breaks, unless that would leave a very short beam.
std::vector<double> node_distances(std::vector<double> breaks, double length, double spacing) {
  std::erase_if(breaks, [&](double distance) { return distance > length - spacing / 4; });
  std::ranges::sort(breaks);
  breaks.push_back(length);
  std::vector<double> distances;
  double start = 0;
  for (const double end : breaks) {
    if (end < length && end - start < spacing / 4) continue;
    const int beams = std::max(1, static_cast<int>(std::lround((end - start) / spacing)));
    for (int i = 0; i < beams; ++i) distances.push_back(start + (end - start) * i / beams);
    start = end;
  }
  return distances;
}

void add_turn(NodeIndex node, const Vec3& axis, double weight, Pattern& pattern) {
  for (int k = 0; k < 3; ++k) {
    if (weight * axis[k] != 0) pattern.push_back({dof_of(node, 3 + k), weight * axis[k]});
  }
}

Beam beam_between(NodeIndex from, NodeIndex to, std::size_t kind, const BarMesh& mesh) {
  const double length = norm(mesh.position(to) - mesh.position(from));
  const Vec3 tangent = (mesh.position(to) - mesh.position(from)) / length;
  const std::array axes = {tangent, across(tangent), cross(tangent, across(tangent))};
  const double gyration = mesh.kinds[kind].diameter / 4;
  // The second term makes up for the bending that one point of integration misses.
  const double shear = 1 / std::sqrt(1 / (kShearFactor * kShearModulusRatio) + std::pow(length / gyration, 2) / 12);
  const std::array scales = {1.0, shear, shear, std::sqrt(2 * kShearModulusRatio) * gyration, gyration, gyration};
  Beam beam{kind, from, to, length, false};
  for (int k = 0; k < 3; ++k) {
    for (const auto& [node, sign] : {std::pair(from, -1), std::pair(to, 1)}) {
      add_translation(node, axes[k], sign * scales[k] / length, beam.strains[k]);
      if (k > 0) add_turn(node, cross(tangent, axes[k]), -scales[k] / 2, beam.strains[k]);
      add_turn(node, axes[k], sign * scales[3 + k] / length, beam.strains[3 + k]);
    }
  }
  return beam;
}

}  // namespace

double BarKind::area() const { return std::numbers::pi * diameter * diameter / 4; }

double BarKind::perimeter() const { return is_sheet() ? width : std::numbers::pi * diameter; }

Pattern BarTie::gap_along(const Vec3& direction) const {
  Pattern pattern;
  for (int axis = 0; axis < 3; ++axis) add_scaled(gap[axis], direction[axis], pattern);
  return pattern;
}

bool add_bar(const BarPath& path, const TetLocator& concrete, double spacing, BarMesh& mesh) {
  std::vector<Vec3> corners = path.points;
  if (path.closed) corners.push_back(corners.front());
  double length = 0;
  for (std::size_t i = 1; i < corners.size(); ++i) length += norm(corners[i] - corners[i - 1]);

  const NodeIndex first = mesh.first_node + mesh.positions.size();
  double covered = 0;
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const double leg = norm(corners[i] - corners[i - 1]);
    const Vec3 tangent = (corners[i] - corners[i - 1]) / leg;
    std::vector<double> breaks = surface_crossings(corners[i - 1], tangent, leg, concrete, spacing);
    breaks.insert(breaks.end(), {path.debonded[0] - covered, length - path.debonded[1] - covered});
    for (const double distance : node_distances(breaks, leg, spacing))
      mesh.positions.push_back(corners[i - 1] + distance * tangent);
    covered += leg;
  }
  const NodeIndex count = mesh.first_node + mesh.positions.size() - first;
  if (!path.closed) mesh.positions.push_back(corners.back());

  mesh.bars.push_back({path.kind, path.closed, mesh.beams.size(), mesh.beams.size() + count});
  for (NodeIndex i = 0; i < count; ++i)
    mesh.beams.push_back(beam_between(first + i, first + (path.closed ? (i + 1) % count : i + 1), path.kind, mesh));
  return tie_last_bar(path, concrete, spacing, mesh);
}

BarPath cut_at_planes(BarPath path, const Symmetry& symmetry) {
  for (const int axis : symmetry.axes()) {
    std::vector<Vec3> corners;
    for (std::size_t i = 0; i < path.points.size(); ++i) {
      const Vec3 from = corners.emplace_back(path.points[i]);
      if (i + 1 == path.points.size() && !path.closed) break;
      const Vec3& to = path.points[(i + 1) % path.points.size()];
      if (has_axis(symmetry.through(from) | symmetry.through(to), axis)) continue;
      if (!has_axis(symmetry.beyond(from) ^ symmetry.beyond(to), axis)) continue;
      corners.push_back(from + (symmetry.middle - from)[axis] / (to - from)[axis] * (to - from));
    }
    path.points = std::move(corners);
  }
  return path;
}

void add_prestress(BarMesh& mesh) {
  if (std::ranges::none_of(mesh.kinds, [](const BarKind& kind) { return kind.prestress > 0; })) return;
  mesh.prestress = dof_of(mesh.first_node + mesh.positions.size(), 0);
  for (Beam& beam : mesh.beams) {
    const BarKind& kind = mesh.kinds[beam.kind];
    if (kind.prestress > 0) beam.strains[0].push_back({*mesh.prestress, kind.prestress / kind.young_modulus});
  }
}

}  // namespace ldpm
