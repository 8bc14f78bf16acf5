#include "core/loading/gauges/crack_spans.h"

namespace ldpm {
namespace {

// By a straight line through the nodes within `reach` of `station`, so that the beam's slope does not count. `nodes`
// are sorted by x.
bool add_rise(const Specimen& specimen, std::span<const NodeIndex> nodes, double station, double reach, double sign,
              Pattern& rise) {
  const auto x_of = [&](NodeIndex node) { return specimen.position(node).x; };
  const std::span near(std::ranges::lower_bound(nodes, station - reach, {}, x_of),
                       std::ranges::upper_bound(nodes, station + reach, {}, x_of));
  if (near.empty() || x_of(near.front()) >= station || x_of(near.back()) <= station) return false;
  const auto count = static_cast<double>(near.size());
  double middle = 0;
  double spread = 0;
  for (const NodeIndex node : near) middle += x_of(node) / count;
  for (const NodeIndex node : near) spread += (x_of(node) - middle) * (x_of(node) - middle);
  for (const NodeIndex node : near)
    add_translation(node, {0, 0, sign}, 1 / count + (station - middle) * (x_of(node) - middle) / spread, rise);
  return true;
}

}  // namespace

std::vector<Pattern> depth_stretches(const Specimen& specimen, double from, double to) {
  constexpr double kStationsPerDepth = 20;
  constexpr double kReach = 1.5;  // in node spacings
  std::array faces = {specimen.nodes({.face = Face::kTop}), specimen.nodes({.face = Face::kBottom})};
  for (std::vector<NodeIndex>& nodes : faces)
    std::ranges::stable_sort(nodes, {}, [&](NodeIndex node) { return specimen.position(node).x; });
  const double spacing = specimen.node_spacing();
  const double reach = kReach * spacing;
  const double pitch = std::max(specimen.size().z / kStationsPerDepth, spacing / 2);
  std::vector<Pattern> stretches;
  for (int i = 0; from + i * pitch < to; ++i) {
    Pattern stretch;
    const double station = from + i * pitch;
    if (add_rise(specimen, faces[0], station, reach, 1, stretch) &&
        add_rise(specimen, faces[1], station, reach, -1, stretch))
      stretches.push_back(std::move(stretch));
  }
  return stretches;
}

std::vector<CrackSpan> crack_spans(const Specimen& specimen, const Selection& within) {
  constexpr double kInLine = 0.8;  // a cosine
  std::vector<std::vector<NodeIndex>> neighbours(specimen.mesh().positions.size());
  for (const Triangle& face : specimen.faces(within)) {
    for (int k = 0; k < 3; ++k) {
      const NodeIndex from = face[k];
      const NodeIndex to = face[(k + 1) % 3];
      if (!specimen.is_in_lattice(std::max(from, to)) || std::ranges::count(neighbours[from], to) > 0) continue;
      neighbours[from].push_back(to);
      neighbours[to].push_back(from);
    }
  }
  const auto direction = [&](NodeIndex from, NodeIndex to) {
    return normalized(specimen.position(to) - specimen.position(from));
  };
  const auto beyond = [&](NodeIndex from, NodeIndex to) {
    const auto cosine = [&](NodeIndex next) { return dot(direction(from, to), direction(to, next)); };
    const NodeIndex next = std::ranges::max(neighbours[to], {}, cosine);
    return cosine(next) > kInLine ? next : to;
  };
  std::vector<CrackSpan> spans;
  for (NodeIndex from = 0; from < neighbours.size(); ++from) {
    for (const NodeIndex to : neighbours[from]) {
      if (to < from) continue;
      const NodeIndex first = beyond(to, from);
      const NodeIndex last = beyond(from, to);
      Pattern& stretch = spans.emplace_back(CrackSpan{from, to}).stretch;
      add_translation(last, direction(first, last), 1, stretch);
      add_translation(first, direction(first, last), -1, stretch);
    }
  }
  return spans;
}

}  // namespace ldpm
