#include "core/elements/facets/chunk_builder.h"

#include <algorithm>
#include <bit>
#include <tuple>
#include <utility>

#include "common/invariant.h"
#include "core/elements/facets/edge_values.h"
#include "core/geometry/cells/tessellation.h"

namespace ldpm {
namespace {

// The two facets that one tet has on one edge. Where their materials differ, each material has a pair in which the
// other facet is absent.
struct FacetPair {
  NodeIndex from;
  NodeIndex to;
  std::int32_t tet;
  MaterialIndex material;
  std::array<Vec3, 2> centroids;
  std::array<double, 2> areas;
  std::uint8_t absent = 0;  // a bit for each facet
};

using Edge = std::span<const FacetPair>;

FacetPair lone_facet(FacetPair pair, int side, MaterialIndex material) {
  pair.material = material;
  pair.areas[1 - side] = 0;
  pair.absent = 1 << (1 - side);
  return pair;
}

std::vector<FacetPair> owned_pairs(const Mesostructure& mesh, std::span<const std::uint32_t> chunk_of,
                                   std::uint32_t index, std::span<const std::uint32_t> tets,
                                   const EdgeMaterials& materials) {
  std::vector<FacetPair> pairs;
  for (std::size_t tet = 0; tet < tets.size(); ++tet) {
    const std::array<Facet, 12> facets = facets_of(mesh, mesh.tets[tets[tet]]);
    for (std::size_t k = 0; k < facets.size(); k += 2) {
      const auto [from, to] = std::minmax(facets[k].from, facets[k].to);
      if (std::min(chunk_of[from], chunk_of[to]) != index) continue;
      const FacetPair pair{from,
                           to,
                           static_cast<std::int32_t>(tet),
                           materials.of(tets[tet], k),
                           {facets[k].centroid, facets[k + 1].centroid},
                           {facets[k].projected_area, facets[k + 1].projected_area}};
      const MaterialIndex second = materials.of(tets[tet], k + 1);
      if (second == pair.material) {
        pairs.push_back(pair);
      } else {
        pairs.insert(pairs.end(), {lone_facet(pair, 0, pair.material), lone_facet(pair, 1, second)});
      }
    }
  }
  std::ranges::sort(pairs, {},
                    [](const FacetPair& pair) { return std::tuple(pair.material, pair.from, pair.to, pair.tet); });
  return pairs;
}

// Edges with equally many facets need no padding. Among those, edges of like slope tend to be in the same regime of the
// law under a load along z, so that whole rows skip its other branches.
std::vector<Edge> edges_in_bundle_order(const Mesostructure& mesh, std::span<const FacetPair> pairs) {
  const std::size_t most_pairs = mesh.tessellation == Tessellation::kStruts ? pairs.size() : kMaxRows / 2;
  std::vector<std::tuple<std::size_t, double, std::size_t>> keys;
  for (std::size_t begin = 0, end = 0; begin < pairs.size(); begin = end) {
    const FacetPair& first = pairs[begin];
    const std::size_t limit = std::min(pairs.size(), begin + most_pairs);
    while (end < limit && pairs[end].from == first.from && pairs[end].to == first.to) ++end;
    keys.emplace_back(end - begin, std::abs(normalized(mesh.positions[first.to] - mesh.positions[first.from]).z),
                      begin);
  }
  std::ranges::sort(keys, std::greater());
  std::vector<Edge> edges;
  edges.reserve(keys.size());
  for (const auto& [count, slope, begin] : keys) edges.push_back(pairs.subspan(begin, count));
  return edges;
}

std::uint32_t slot_of(const Chunk& chunk, NodeIndex node) {
  return std::ranges::lower_bound(chunk.nodes, node) - chunk.nodes.begin();
}

// Cusatis et al. 2006, section 3: the facets are projected on the plane through the middle of the mortar.
void add_strut(const Mesostructure& mesh, const Edge& edge, double aggregate_stiffness, std::size_t lane,
               Chunk& chunk) {
  EdgeBundle& bundle = chunk.bundles.back();
  const auto [n, m, l] = frame_of(bundle, lane);
  const double length = bundle.length[lane];
  double area = 0;
  Vec3 moment;
  for (const FacetPair& pair : edge) {
    for (int side = 0; side < 2; ++side) {
      area += pair.areas[side];
      moment += pair.areas[side] * (pair.centroids[side] - mesh.positions[pair.from]);
    }
  }
  const double surplus = (mesh.diameters[bundle.from[lane]] - mesh.diameters[bundle.to[lane]]) / (2 * length);
  const Vec3 arm = area > 0 ? moment / (area * length) : Vec3{};
  set_lane(chunk.rows.back().arm, lane, {(1 + surplus) / 2, dot(arm, m), dot(arm, l)});
  chunk.rows.back().volume[lane] = static_cast<float>(length * area);
  bundle.stiffness[lane] =
      static_cast<float>(strut_stiffness(mesh, bundle.from[lane], bundle.to[lane], aggregate_stiffness));
  ++chunk.facet_count;
}

void add_facets(const Mesostructure& mesh, const Edge& edge, std::size_t lane, Chunk& chunk) {
  const EdgeBundle& bundle = chunk.bundles.back();
  const auto [n, m, l] = frame_of(bundle, lane);
  const double length = bundle.length[lane];
  FacetRow* row = &chunk.rows[chunk.rows.size() - bundle.rows];
  for (const FacetPair& pair : edge) {
    for (int side = 0; side < 2; ++side, ++row) {
      const Vec3 arm = (pair.centroids[side] - mesh.positions[pair.from]) / length;
      set_lane(row->arm, lane, {dot(arm, n), dot(arm, m), dot(arm, l)});
      row->volume[lane] = static_cast<float>(length * pair.areas[side]);
    }
  }
  for (const FacetPair& pair : edge) chunk.facet_count += 2 - std::popcount(pair.absent);
}

void add_bundle(const Mesostructure& mesh, std::span<const Edge> edges, double aggregate_stiffness, Chunk& chunk) {
  const bool has_struts = mesh.tessellation == Tessellation::kStruts;
  EdgeBundle& bundle = chunk.bundles.emplace_back();
  bundle.first_row = chunk.rows.size();
  bundle.first_pair = chunk.pair_tets.size();
  bundle.pairs = edges.front().size();
  bundle.rows = has_struts ? 1 : 2 * bundle.pairs;
  chunk.rows.resize(chunk.rows.size() + bundle.rows);
  chunk.pair_tets.resize(bundle.first_pair + bundle.pairs);
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const Edge edge = edges[std::min(lane, edges.size() - 1)];  // Spare lanes repeat an edge, without its facets.
    bundle.from[lane] = edge.front().from;
    bundle.to[lane] = edge.front().to;
    bundle.from_slot[lane] = slot_of(chunk, bundle.from[lane]);
    bundle.to_slot[lane] = slot_of(chunk, bundle.to[lane]);
    const Vec3 line = mesh.positions[bundle.to[lane]] - mesh.positions[bundle.from[lane]];
    const Vec3 n = normalized(line);
    bundle.length[lane] = static_cast<float>(norm(line));
    bundle.stiffness[lane] = 1;
    set_lane(bundle.normal, lane, n);
    set_lane(bundle.tangent, lane, normalized(cross(n, unit_vector(std::abs(n.x) < 0.5 ? 0 : 1))));
    if (lane >= edges.size()) continue;
    bundle.tet_count[lane] = static_cast<float>(edge.size());
    for (std::size_t k = 0; k < edge.size(); ++k) {
      LDPM_ASSERT(std::in_range<std::uint16_t>(edge[k].tet));
      chunk.pair_tets[bundle.first_pair + k][lane] = static_cast<std::uint16_t>(edge[k].tet);
      if (!chunk.absent_facets.empty()) chunk.absent_facets[bundle.first_pair + k][lane] = edge[k].absent;
    }
    has_struts ? add_strut(mesh, edge, aggregate_stiffness, lane, chunk) : add_facets(mesh, edge, lane, chunk);
  }
}

BeamSections sections_of(std::span<const FacetRow> rows) {
  constexpr float kTiny = 1e-30F;
  BeamSections sections{};
  for (const FacetRow& row : rows) {
    across(sections.volume) += across(row.volume);
    for (int k = 0; k < 3; ++k) across(sections.centroid[k]) += across(row.volume) * across(row.arm[k]);
  }
  for (Lanes& centroid : sections.centroid) across(centroid) /= across(sections.volume).max(kTiny);
  for (const FacetRow& row : rows) {
    const auto offset = [&](int k) { return across(row.arm[k % 3]) - across(sections.centroid[k % 3]); };
    for (int k = 0; k < 3; ++k) {
      across(sections.squares[k]) += across(row.volume) * offset(k).square();
      across(sections.products[k]) += across(row.volume) * offset(k + 1) * offset(k + 2);
    }
    const EdgeValues distance = (offset(0).square() + offset(1).square() + offset(2).square()).sqrt();
    across(sections.reach) = across(sections.reach).max((across(row.volume) > 0).select(distance, 0));
  }
  return sections;
}

Chunk build_chunk(const Mesostructure& mesh, std::span<const FacetPair> pairs, const std::vector<std::uint32_t>& tets,
                  double aggregate_stiffness) {
  Chunk chunk{.tets = tets, .material = pairs.front().material};
  const std::vector<Edge> edges = edges_in_bundle_order(mesh, pairs);

  std::vector<NodeIndex> ends;
  for (const Edge& edge : edges) ends.insert(ends.end(), {edge.front().from, edge.front().to});
  std::ranges::sort(ends);
  chunk.nodes.assign(ends.begin(), std::unique(ends.begin(), ends.end()));

  std::size_t pair_rows = 0;
  for (std::size_t i = 0; i < edges.size(); i += kLanes) pair_rows += edges[i].size();
  chunk.bundles.reserve((edges.size() + kLanes - 1) / kLanes);
  chunk.rows.reserve(mesh.tessellation == Tessellation::kStruts ? chunk.bundles.capacity() : 2 * pair_rows);
  chunk.pair_tets.reserve(pair_rows);
  if (std::ranges::any_of(pairs, [](const FacetPair& pair) { return pair.absent != 0; }))
    chunk.absent_facets.resize(pair_rows);
  for (std::size_t i = 0; i < edges.size(); i += kLanes) {
    add_bundle(mesh, std::span(edges).subspan(i, std::min(kLanes, edges.size() - i)), aggregate_stiffness, chunk);
  }
  chunk.sections.reserve(chunk.bundles.size());
  for (const EdgeBundle& bundle : chunk.bundles)
    chunk.sections.push_back(sections_of({&chunk.rows[bundle.first_row], bundle.rows}));
  return chunk;
}

}  // namespace

std::vector<Chunk> build_chunks(const Mesostructure& mesh, std::span<const std::uint32_t> chunk_of, std::uint32_t index,
                                const std::vector<std::uint32_t>& tets, std::span<const double> aggregate_stiffness,
                                const EdgeMaterials& materials) {
  const std::vector<FacetPair> pairs = owned_pairs(mesh, chunk_of, index, tets, materials);
  std::vector<Chunk> chunks;
  for (auto first = pairs.begin(); first != pairs.end();) {
    const auto last = std::ranges::upper_bound(pairs, first->material, {}, &FacetPair::material);
    chunks.push_back(build_chunk(mesh, std::span(first, last), tets, aggregate_stiffness[first->material]));
    first = last;
  }
  return chunks;
}

}  // namespace ldpm
