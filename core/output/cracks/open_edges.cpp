#include "core/output/cracks/open_edges.h"

#include <algorithm>
#include <numeric>

#include "core/geometry/cells/tessellation.h"
#include "core/mechanics/motion.h"

namespace ldpm {

std::vector<OpenEdge> open_edges_of(const Mesostructure& mesh, std::span<const double> displacements, double least) {
  constexpr double kLeastOpening = 0.1;  // of the jump, along the edge; with less, it only slides or is pressed
  const auto edge_between = [&](NodeIndex from, NodeIndex to) {
    const Vec3 half = (mesh.positions[to] - mesh.positions[from]) / 2;
    const Vec3 jump = Joint{half, -1 * half}.jump({displacements, from}, {displacements, to});
    const bool opens = dot(jump, half) > kLeastOpening * norm(jump) * norm(half);
    return OpenEdge{from, to, mesh.positions[from] + half, jump, opens ? norm(jump) : 0};
  };
  std::vector<std::pair<NodeIndex, NodeIndex>> ends;
  for (const Tet& tet : mesh.tets) {
    for (const auto [first, second] : kTetEdges) {
      if (edge_between(tet[first], tet[second]).width >= least) ends.emplace_back(std::minmax(tet[first], tet[second]));
    }
  }
  std::ranges::sort(ends);
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  std::vector<OpenEdge> edges;
  for (const auto& [from, to] : ends) edges.push_back(edge_between(from, to));
  std::ranges::stable_sort(edges, std::greater(), &OpenEdge::width);
  return edges;
}

// A watershed, from the widest edge down. A crack is known by its widest edge.
std::vector<std::vector<OpenEdge>> joined_into_cracks(const std::vector<OpenEdge>& edges, std::size_t node_count) {
  constexpr double kSameDirection = 0.7;  // a cosine
  constexpr double kSameCrack = 0.4;      // of the narrower crack's width
  std::vector<std::uint32_t> parents(edges.size());
  std::iota(parents.begin(), parents.end(), 0);
  const auto root_of = [&](std::uint32_t edge) {
    while (parents[edge] != edge) edge = parents[edge] = parents[parents[edge]];
    return edge;
  };
  std::vector<std::vector<std::uint32_t>> at_node(node_count);
  for (std::uint32_t i = 0; i < edges.size(); ++i) {
    std::vector<std::uint32_t> wider;
    for (const NodeIndex node : {edges[i].from, edges[i].to}) {
      for (const std::uint32_t other : at_node[node]) {
        if (std::abs(dot(edges[i].jump, edges[other].jump)) > kSameDirection * edges[i].width * edges[other].width)
          wider.push_back(other);
      }
      at_node[node].push_back(i);
    }
    if (wider.empty()) continue;
    parents[i] = root_of(std::ranges::min(wider));
    for (const std::uint32_t other : wider) {
      const auto [first, second] = std::minmax({root_of(i), root_of(other)});
      if (edges[i].width > kSameCrack * edges[second].width) parents[second] = first;
    }
  }
  std::vector<std::vector<OpenEdge>> cracks(edges.size());
  for (std::uint32_t i = 0; i < edges.size(); ++i) cracks[root_of(i)].push_back(edges[i]);
  std::erase_if(cracks, [](const std::vector<OpenEdge>& crack) { return crack.empty(); });
  return cracks;
}

}  // namespace ldpm
