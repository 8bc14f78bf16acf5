#include "core/elements/bars/bar_ties.h"

#include <algorithm>
#include <map>
#include <numbers>

#include "core/mechanics/motion.h"

namespace ldpm {
namespace {

constexpr double kAnchorDiameters = 4;

Vec3 tangent_of(const Beam& beam, const BarMesh& mesh) {
  return (mesh.position(beam.to) - mesh.position(beam.from)) / beam.length;
}

// The first point in the concrete on the way from `start` to `inside`.
Vec3 entry_point(Vec3 start, Vec3 inside, const TetLocator& concrete) {
  constexpr int kHalvings = 30;
  if (concrete.find(start)) return start;
  for (int halving = 0; halving < kHalvings; ++halving) {
    const Vec3 middle = (start + inside) / 2;
    (concrete.find(middle) ? inside : start) = middle;
  }
  return inside;
}

// The concrete's motion is the mean of four points around the bar. A spring to each would stitch the cracks that split
// the concrete along the bar.
std::array<Pattern, 3> gap_at(NodeIndex node, const BarTie& tie, const TetLocator& concrete, const BarMesh& mesh) {
  const Vec3 point = entry_point(mesh.position(node), tie.point, concrete);
  const TetLocator::Place centre = concrete.find(point).value();
  const double radius = mesh.kinds[mesh.beams[tie.beam].kind].diameter / 2;
  std::vector<TetLocator::Place> places;
  for (const Vec3& side : {across(tie.tangent), cross(tie.tangent, across(tie.tangent))}) {
    const auto first = concrete.find(point + radius * side);
    const auto second = concrete.find(point - radius * side);
    const bool has_both = first && second;
    places.insert(places.end(), {has_both ? *first : centre, has_both ? *second : centre});
  }
  std::array<Pattern, 3> gap;
  for (int axis = 0; axis < 3; ++axis) {
    Pattern motion = rigid_motion(node, point - mesh.position(node), axis);
    for (const TetLocator::Place& place : places) {
      for (int k = 0; k < 4; ++k)
        motion.push_back({dof_of(place.tet[k], axis), -place.weights[k] / static_cast<double>(places.size())});
    }
    gap[axis] = merged(std::move(motion));
  }
  return gap;
}

// The points lie in different cells, or their pressures would cancel within one.
Pattern spread_at(NodeIndex node, const BarTie& tie, const TetLocator& concrete, double spacing, const BarMesh& mesh) {
  constexpr int kPoints = 6;
  constexpr double kLeastRadius = 0.5;  // in beams
  const Vec3 centre = entry_point(mesh.position(node), tie.point, concrete);
  const double radius = std::max(mesh.kinds[mesh.beams[tie.beam].kind].diameter / 2, kLeastRadius * spacing);
  const Vec3 side = across(tie.tangent);
  Pattern spread;
  for (int i = 0; i < kPoints; ++i) {
    // Every other node is turned by half a step, so that no plane is spared.
    const double angle = 2 * std::numbers::pi * (i + 0.5 * (node % 2)) / kPoints;
    const Vec3 outward = std::cos(angle) * side + std::sin(angle) * cross(tie.tangent, side);
    const TetLocator::Place place = concrete.find(entry_point(centre + radius * outward, centre, concrete)).value();
    for (int k = 0; k < 4; ++k) add_translation(place.tet[k], outward, place.weights[k] / kPoints, spread);
  }
  return merged(std::move(spread));
}

// Of one half of the beam `index`: the sine of the angle to the beam beyond that half, and 1 past a right angle.
double bend_at(const BarMesh::Bar& bar, std::size_t index, int half, const BarMesh& mesh) {
  const bool is_end = index == (half == 0 ? bar.first_beam : bar.end_beam - 1);
  if (is_end && !bar.closed) return 0;
  const std::size_t before = is_end ? bar.end_beam - 1 : index - 1;
  const std::size_t after = is_end ? bar.first_beam : index + 1;
  const Vec3 own = tangent_of(mesh.beams[index], mesh);
  const Vec3 next = tangent_of(mesh.beams[half == 0 ? before : after], mesh);
  return dot(own, next) < 0 ? 1 : norm(cross(own, next));
}

BarTie::Grip grip_at(double distance, double length, const BarPath& path, const BarKind& kind) {
  const bool is_sleeved = distance < path.debonded[0] || distance > length - path.debonded[1];
  if (is_sleeved || (kind.bond && kind.bond->strength == 0)) return BarTie::Grip::kSleeve;
  return kind.bond ? BarTie::Grip::kBond : BarTie::Grip::kRigid;
}

// One end of the mesh's last bar.
struct BarEnd {
  NodeIndex node;
  Vec3 outward;
  bool reaches_concrete;  // It lies on a face, or inside.
  bool is_buried;
};

BarEnd end_of_last_bar(int end, const TetLocator& concrete, const BarMesh& mesh) {
  const BarMesh::Bar& bar = mesh.bars.back();
  const NodeIndex node = mesh.ends_of(bar)[end];
  const Vec3 outward = (end == 0 ? -1 : 1) * tangent_of(mesh.beams[end == 0 ? bar.first_beam : bar.end_beam - 1], mesh);
  const Vec3 margin = kOnFace * mesh.kinds[bar.kind].diameter * outward;
  const bool reaches_concrete = concrete.find(mesh.position(node) - margin).has_value();
  return {node, outward, reaches_concrete, reaches_concrete && concrete.find(mesh.position(node) + margin)};
}

// `stations` say how far along the last bar the node of each of its ties is.
void add_anchor(int end, const BarEnd& place, double length, std::span<const double> stations, BarMesh& mesh) {
  const std::size_t kind = mesh.bars.back().kind;
  const double diameter = mesh.kinds[kind].diameter;
  BarMesh::Anchor anchor{kind, place.node, place.outward, !place.is_buried};
  const auto from_end = [&](double station) { return end == 0 ? station : length - station; };
  const double nearest = from_end(end == 0 ? stations.front() : stations.back());
  const std::size_t first_tie = mesh.ties.size() - stations.size();
  for (std::size_t i = 0; i < stations.size(); ++i) {
    if (from_end(stations[i]) > std::max(nearest, kAnchorDiameters * diameter)) continue;
    anchor.ties.emplace_back(first_tie + i, mesh.ties[first_tie + i].grip);
  }
  mesh.anchors.push_back(std::move(anchor));
}

}  // namespace

bool tie_last_bar(const BarPath& path, const TetLocator& concrete, double spacing, BarMesh& mesh) {
  const BarMesh::Bar& bar = mesh.bars.back();
  double length = 0;
  for (std::size_t i = bar.first_beam; i < bar.end_beam; ++i) length += mesh.beams[i].length;

  const std::array ends = {end_of_last_bar(0, concrete, mesh), end_of_last_bar(1, concrete, mesh)};
  std::map<NodeIndex, std::array<Pattern, 3>> gaps;
  std::vector<double> stations;
  double covered = 0;
  for (std::size_t i = bar.first_beam; i < bar.end_beam; covered += mesh.beams[i++].length) {
    Beam& beam = mesh.beams[i];
    const Vec3 tangent = tangent_of(beam, mesh);
    for (int half = 0; half < 2; ++half) {
      const double along = (0.25 + 0.5 * half) * beam.length;
      BarTie tie{i, grip_at(covered + along, length, path, mesh.kinds[bar.kind]),
                 mesh.position(beam.from) + along * tangent, tangent, beam.length / 2};
      if (!concrete.find(tie.point)) continue;
      // A test may grip an end that is not buried. Its load must pass through a beam before it reaches the concrete.
      const bool is_bare_end =
          !bar.closed && !ends[half].is_buried && ends[half].node == (half == 0 ? beam.from : beam.to);
      const int side = is_bare_end ? 1 - half : half;
      const NodeIndex node = side == 0 ? beam.from : beam.to;
      if (!gaps.contains(node)) gaps[node] = gap_at(node, tie, concrete, mesh);
      tie.gap = gaps[node];
      if (tie.grip == BarTie::Grip::kBond && mesh.kinds[bar.kind].bond->splits)
        tie.spread = spread_at(node, tie, concrete, spacing, mesh);
      tie.bend = bend_at(bar, i, half, mesh);
      beam.is_embedded = true;
      mesh.ties.push_back(std::move(tie));
      stations.push_back(covered + side * beam.length);
    }
  }
  if (stations.empty()) return false;
  for (int end = 0; end < 2; ++end) {
    if (path.anchored[end] && ends[end].reaches_concrete) add_anchor(end, ends[end], length, stations, mesh);
    if (path.heads[end] > 0 && ends[end].reaches_concrete)
      mesh.heads.push_back({bar.kind, ends[end].node, -1 * ends[end].outward, path.heads[end]});
  }
  return true;
}

}  // namespace ldpm
