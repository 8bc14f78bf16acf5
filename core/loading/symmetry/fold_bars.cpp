#include <algorithm>
#include <tuple>

#include "core/geometry/surface/surface.h"
#include "core/loading/symmetry/whole.h"

namespace ldpm {
namespace {

auto properties_of(const BarKind& kind) {
  return std::tuple(kind.diameter, kind.young_modulus, kind.yield_stress, kind.hardening, kind.rupture_strain,
                    kind.prestress, kind.is_brittle, kind.bond ? kind.bond->strength : -1,
                    kind.bond && kind.bond->splits);
}

Vec3 middle_of(const Beam& beam, const BarMesh& bars) {
  return (bars.position(beam.from) + bars.position(beam.to)) / 2;
}

// A beam's twin is the one that its mirror image lies on. Their nodes need not coincide.
std::vector<std::uint32_t> twin_beams(const BarMesh& bars, const Symmetry& symmetry, int axis) {
  constexpr double kLeeway = 0.02;  // of a diameter, and of a direction
  std::vector<bool> is_bonded(bars.beams.size());
  for (const BarTie& tie : bars.ties) is_bonded[tie.beam] = is_bonded[tie.beam] || tie.grip != BarTie::Grip::kSleeve;
  const double longest = std::ranges::max(bars.beams, {}, &Beam::length).length;
  BoxGrid grid(bounds_of(bars.positions), 2 * longest, bars.beams.size());
  for (std::uint32_t i = 0; i < bars.beams.size(); ++i)
    grid.insert(i, bounds_of(Sphere{middle_of(bars.beams[i], bars), longest}));
  std::vector<std::uint32_t> twins;
  for (const Beam& beam : bars.beams) {
    const Vec3 from = symmetry.mirrored(bars.position(beam.from), 1U << axis);
    const Vec3 to = symmetry.mirrored(bars.position(beam.to), 1U << axis);
    const Vec3 middle = (from + to) / 2;
    const std::size_t index = twins.size();
    const bool has_twin = grid.any_near({middle, middle}, [&](std::uint32_t i) {
      const Beam& other = bars.beams[i];
      const Vec3 line = bars.position(other.to) - bars.position(other.from);
      const double distance =
          norm(nearest_on_segment(bars.position(other.from), bars.position(other.to), middle) - middle);
      const bool is_twin = distance < kLeeway * bars.kinds[beam.kind].diameter && is_bonded[i] == is_bonded[index] &&
                           norm(cross(line, to - from)) < kLeeway * other.length * beam.length &&
                           properties_of(bars.kinds[other.kind]) == properties_of(bars.kinds[beam.kind]);
      if (is_twin) twins.push_back(i);
      return is_twin;
    });
    if (!has_twin)
      refuse_asymmetry(axis, fmt::format("the bar \"{}\" at {} has no mirror image", bars.kinds[beam.kind].name,
                                         place_words(middle_of(beam, bars))));
  }
  return twins;
}

void add_twin_nodes(Whole& whole, int axis, std::span<const std::uint32_t> beams) {
  const BarMesh& bars = whole.bars;
  std::vector<std::uint32_t>& twins = whole.twins[axis];
  twins.resize(bars.first_node + bars.positions.size());
  for (std::size_t i = 0; i < beams.size(); ++i) {
    for (const NodeIndex node : {bars.beams[i].from, bars.beams[i].to}) {
      const Vec3 image = whole.symmetry.mirrored(bars.position(node), 1U << axis);
      const Beam& twin = bars.beams[beams[i]];
      twins[node] =
          std::ranges::min(twin.from, twin.to, {}, [&](NodeIndex end) { return norm(bars.position(end) - image); });
    }
  }
  const auto check = [&](const auto& ends, const auto& is_alike) {
    for (const auto& end : ends) {
      if (std::ranges::any_of(ends,
                              [&](const auto& other) { return other.node == twins[end.node] && is_alike(end, other); }))
        continue;
      refuse_asymmetry(axis, "the anchor or head at " + place_words(bars.position(end.node)) + " has no mirror image");
    }
  };
  check(bars.anchors, [](const BarMesh::Anchor&, const BarMesh::Anchor&) { return true; });
  check(bars.heads,
        [](const BarMesh::Head& head, const BarMesh::Head& other) { return head.diameter == other.diameter; });
}

// Follows the twins across the planes that something lies beyond.
std::uint32_t original_of(std::uint32_t index, Flips beyond, const std::array<std::vector<std::uint32_t>, 3>& twins) {
  for (int axis = 0; axis < 3; ++axis) {
    if (has_axis(beyond, axis)) index = twins[axis][index];
  }
  return index;
}

void fold_nodes(Whole& whole, BarMesh& part) {
  const BarMesh& all = whole.bars;
  for (const Vec3& position : all.positions) {
    const Flips beyond = whole.symmetry.beyond(position);
    whole.images.push_back({static_cast<std::uint32_t>(part.first_node + part.positions.size()), beyond,
                            whole.symmetry.through(position)});
    if (beyond == 0) part.positions.push_back(position);
  }
  for (NodeIndex node = all.first_node; node < whole.images.size(); ++node)
    whole.images[node].body = whole.images[original_of(node, whole.images[node].flips, whole.twins)].body;
  if (!all.prestress) return;
  for (const int axis : whole.symmetry.axes()) whole.twins[axis].push_back(whole.images.size());
  whole.images.push_back({static_cast<std::uint32_t>(part.first_node + part.positions.size())});
  part.prestress = whole.image_of(*all.prestress).index;
}

void fold_beams(Whole& whole, BarMesh& part) {
  const Symmetry& symmetry = whole.symmetry;
  const BarMesh& all = whole.bars;
  whole.beam_images.resize(all.beams.size());
  for (const BarMesh::Bar& bar : all.bars) {
    const std::size_t first = part.beams.size();
    Flips touched = 0;
    for (std::size_t i = bar.first_beam; i < bar.end_beam; ++i) {
      Beam beam = all.beams[i];
      const Vec3 middle = middle_of(beam, all);
      if (symmetry.beyond(middle) != 0) continue;
      touched |= whole.images[beam.from].planes | whole.images[beam.to].planes;
      beam.share = 1.0 / (1 << std::popcount(symmetry.through(middle)));
      beam.from = whole.images[beam.from].body;
      beam.to = whole.images[beam.to].body;
      for (Pattern& strain : beam.strains) strain = whole.image_of(strain);
      whole.beam_images[i] = part.beams.size();
      part.beams.push_back(std::move(beam));
    }
    if (part.beams.size() > first)
      part.bars.push_back(
          {bar.kind, bar.closed && touched == 0, first, part.beams.size(), part.copies >> std::popcount(touched)});
  }
  for (BarTie tie : all.ties) {
    if (symmetry.beyond(middle_of(all.beams[tie.beam], all)) != 0) continue;
    tie.beam = whole.beam_images[tie.beam];
    tie.length *= part.beams[tie.beam].share;
    tie.bend *= part.beams[tie.beam].share;
    for (Pattern& gap : tie.gap) gap = whole.image_of(gap);
    tie.spread = whole.image_of(tie.spread);
    part.ties.push_back(std::move(tie));
  }
}

}  // namespace

BarMesh fold_bars(Whole& whole, NodeIndex first_node) {
  const BarMesh& all = whole.bars;
  if (all.beams.empty()) return {};
  std::array<std::vector<std::uint32_t>, 3> twins;
  for (const int axis : whole.symmetry.axes()) {
    twins[axis] = twin_beams(all, whole.symmetry, axis);
    add_twin_nodes(whole, axis, twins[axis]);
  }
  BarMesh part{.first_node = first_node, .kinds = all.kinds, .copies = whole.symmetry.copies()};
  fold_nodes(whole, part);
  fold_beams(whole, part);
  for (std::uint32_t i = 0; i < all.beams.size(); ++i)
    whole.beam_images[i] =
        whole.beam_images[original_of(i, whole.symmetry.beyond(middle_of(all.beams[i], all)), twins)];
  return part;
}

}  // namespace ldpm
