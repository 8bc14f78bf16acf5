#include "core/loading/gauges/crack_spans.h"

namespace ldpm {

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
