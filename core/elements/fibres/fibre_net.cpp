#include "core/elements/fibres/fibre_net.h"

#include <algorithm>
#include <numeric>

#include "core/base/parallel.h"
#include "core/elements/facets/edge_view.h"
#include "core/geometry/box_grid.h"

namespace ldpm {
namespace {

// Where an edge would have more crossings, it keeps this many bundles, chosen from so many candidates.
constexpr std::size_t kBundles = 8;
constexpr std::size_t kCandidates = 64;

struct Piece {
  std::array<Vec3, 3> corners;
  std::size_t facet;

  Vec3 area() const { return cross(corners[1] - corners[0], corners[2] - corners[0]) / 2; }
};

// A fibre that passes through `point` with `behind` of its length before that.
struct Hit {
  const Piece* piece;
  Vec3 point;
  Vec3 direction;
  double behind;
  double weight = 1;
  std::uint32_t fibre = kBundled;
};

double true_crossings_per_edge(const FibreDose& dose, double spacing) {
  return dose.volume_fraction / (2 * dose.kind.area()) * spacing * spacing / 2;
}

bool is_bundled(const FibreDose& dose, double spacing) {
  constexpr double kEdgesPerNode = 7;
  return std::max(true_crossings_per_edge(dose, spacing), dose.per_volume() * std::pow(spacing, 3) / kEdgesPerNode) >
         kBundles;
}

std::vector<Piece> pieces_of(const Mesostructure& mesh, const EdgeView& edge) {
  std::vector<Piece> pieces;
  for (std::size_t tet = 0; tet < edge.tets; ++tet) {
    const FacetId id = edge.first_id(mesh, tet);
    const std::array<Facet, 12> facets = facets_of(mesh, mesh.tets[id / 12]);
    for (std::size_t side = 0; side < 2; ++side) {
      if (edge.has_facet(tet, side)) pieces.push_back({facets[id % 12 + side].corners, (2 * tet + side) % edge.facets});
    }
  }
  return pieces;
}

// The fibres of one dose.
class Population {
 public:
  Population(const FibreDose& dose, const Mould& mould, const Bounds& lattice, double spacing, Random& random,
             std::size_t& fibre_count)
      : sampler(dose, mould),
        length_(dose.kind.length),
        is_bundled_(is_bundled(dose, spacing)),
        first_fibre_(fibre_count),
        grid_(lattice, std::max(spacing, length_ / 2),
              std::llround(std::pow(norm(lattice.high - lattice.low) / spacing, 3))) {
    if (is_bundled_) return;
    const Vec3 reach = length_ / 2 * Vec3{1, 1, 1};
    const Bounds box{lattice.low - reach, lattice.high + reach};
    const Vec3 size = box.high - box.low;
    for (auto draws = std::llround(sampler.draws_per_volume() * size.x * size.y * size.z); draws > 0; --draws) {
      const Vec3 middle = point_in(box, random);
      const Vec3 direction = sampler.direction(random);
      if (!sampler.keeps(middle, direction)) continue;
      const Vec3 start = middle - length_ / 2 * direction;
      grid_.insert(fibres_.size(), bounds_of(std::array{start, start + length_ * direction}));
      fibres_.push_back({start, direction});
    }
    fibre_count += fibres_.size();
  }

  std::vector<Hit> hits(std::span<const Piece> pieces, Random& random) const {
    return is_bundled_ ? bundles(pieces, random) : intersections(pieces);
  }

  const FibreSampler sampler;

 private:
  struct Fibre {
    Vec3 start;
    Vec3 direction;
  };

  std::vector<Hit> intersections(std::span<const Piece> pieces) const {
    const Vec3& centre = pieces.front().corners[2];
    double radius = 0;
    for (const Piece& piece : pieces)
      radius = std::max({radius, norm(piece.corners[0] - centre), norm(piece.corners[1] - centre)});
    std::vector<Hit> hits;
    grid_.for_each_near(bounds_of(Sphere{centre, radius}), [&](std::uint32_t index) {
      const auto& [start, direction] = fibres_[index];
      const Vec3 miss = start + std::clamp(dot(centre - start, direction), 0.0, length_) * direction - centre;
      if (dot(miss, miss) > radius * radius) return;
      for (const Piece& piece : pieces) {
        const Vec3 a = piece.corners[0] - start;
        const Vec3 b = piece.corners[1] - start;
        const Vec3 c = piece.corners[2] - start;
        const Vec3 sides{dot(direction, cross(b, c)), dot(direction, cross(c, a)), dot(direction, cross(a, b))};
        if (sides.x * sides.y <= 0 || sides.y * sides.z <= 0) continue;
        const double behind = dot(a, cross(b, c)) / (sides.x + sides.y + sides.z);
        if (behind < 0 || behind > length_) continue;
        hits.push_back({&piece, start + behind * direction, direction, behind, 1,
                        static_cast<std::uint32_t>(first_fibre_ + index)});
      }
    });
    return hits;
  }

  // Each candidate counts for the fibres like it that would cross. Their shorter sides are evenly spread, and so the
  // bundles' are too.
  std::vector<Hit> bundles(std::span<const Piece> pieces, Random& random) const {
    std::vector<double> areas;
    for (const Piece& piece : pieces) areas.push_back((areas.empty() ? 0 : areas.back()) + norm(piece.area()));
    std::vector<Hit> candidates;
    double total = 0;
    for (std::size_t i = 0; i < kCandidates && areas.back() > 0; ++i) {
      const Piece& piece = pieces[std::ranges::upper_bound(areas, random.uniform() * areas.back()) - areas.begin()];
      const Vec3 point = (piece.corners[0] + piece.corners[1] + piece.corners[2]) / 3;
      const Vec3 direction = (random.uniform() < 0.5 ? 1 : -1) * sampler.direction(random);
      const double behind = (static_cast<double>(i) + random.uniform()) / kCandidates * length_ / 2;
      if (!sampler.keeps(point + (length_ / 2 - behind) * direction, direction)) continue;
      total += std::abs(dot(normalized(piece.area()), direction));
      candidates.push_back({&piece, point, direction, behind, total});
    }
    std::vector<Hit> hits;
    const double offset = random.uniform();
    for (std::size_t i = 0; i < kBundles && total > 0; ++i) {
      const double mark = (static_cast<double>(i) + offset) / kBundles * total;
      hits.push_back(*std::ranges::lower_bound(candidates, mark, {}, &Hit::weight));
      hits.back().weight = sampler.draws_per_volume() * length_ * areas.back() * total / (kCandidates * kBundles);
    }
    return hits;
  }

  double length_;
  bool is_bundled_;
  std::size_t first_fibre_;
  BoxGrid grid_;
  std::vector<Fibre> fibres_;
};

std::array<float, 3> floats_of(const Vec3& v) {
  return {static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z)};
}

Crossing crossing_of(Hit hit, const EdgeView& edge, const FibreSampler& sampler, const FibreKind& kind,
                     double strength) {
  if (dot(hit.direction, edge.frame[0]) < 0) {
    hit.direction = -1 * hit.direction;
    hit.behind = kind.length - hit.behind;
  }
  const Vec3 local = edge.to_local(hit.direction);
  return {.embedment = {.direction = floats_of(local),
                        .lengths = {static_cast<float>(sampler.uncut_length(hit.point, -1 * hit.direction, hit.behind)),
                                    static_cast<float>(
                                        sampler.uncut_length(hit.point, hit.direction, kind.length - hit.behind))},
                        .spall_per_force = static_cast<float>(FibreLaw(kind).spall_per_force(local.x, strength))},
          .arm = floats_of(edge.arm(hit.piece->facet)),
          .facet = static_cast<std::uint32_t>(hit.piece->facet),
          .weight = static_cast<float>(hit.weight),
          .fibre = hit.fibre,
          .point = floats_of(hit.point)};
}

// An edge's fibres start less stiff than its facets were, which they replace, so that the step stays stable.
void add_edge(const EdgeView& edge, const ElasticParameters& elastic, std::size_t first, FibreNet::Chunk& chunk) {
  constexpr double kShare = 0.7;
  const std::span<Crossing> crossings = std::span(chunk.crossings).subspan(first);
  double volume = 0;
  for (std::size_t facet = 0; facet < edge.facets; ++facet) volume += edge.volume(facet);
  const double modulus = edge.stiffness * elastic.normal_modulus;
  const double stiffness = kShare * std::min(1.0, elastic.alpha) * modulus * volume / (edge.length * edge.length);
  double fibres = 0;
  for (const Crossing& crossing : crossings) fibres += crossing.weight;
  for (Crossing& crossing : crossings)
    crossing.embedment.first_compliance = static_cast<float>(fibres / (2 * stiffness));
  chunk.edges.push_back({edge.from, edge.to, static_cast<std::uint32_t>(edge.bundle()),
                         static_cast<std::uint32_t>(edge.lane()), static_cast<std::uint32_t>(first),
                         static_cast<std::uint32_t>(chunk.crossings.size()), static_cast<float>(edge.length),
                         static_cast<float>(1 / modulus), static_cast<float>(1 / (elastic.alpha * modulus))});
}

}  // namespace

double crossings_per_edge(const FibreDose& dose, double spacing) {
  return is_bundled(dose, spacing) ? kBundles : true_crossings_per_edge(dose, spacing);
}

FibreNet build_fibre_net(const Mesostructure& mesh, const Lattice& lattice, std::span<const Material> materials,
                         std::span<const FibreDose> doses, const Mould& mould, std::uint64_t seed) {
  const double spacing = mean_spacing(mesh);
  const auto stream = [&](std::uint64_t index) { return Random((seed << 32) + (index + 1) * 0x9E3779B1); };
  FibreNet net{.chunks = std::vector<FibreNet::Chunk>(lattice.chunks.size())};
  std::vector<Population> populations;
  for (const FibreDose& dose : doses) {
    Random random = stream(lattice.chunks.size() + populations.size());
    populations.emplace_back(dose, mould, bounds_of(mesh.positions), spacing, random, net.fibre_count);
    net.kinds.push_back(dose.kind);
  }
  std::vector<double> areas(lattice.chunks.size());
  parallel_for(lattice.chunks.size(), 1, [&](std::size_t i) {
    Random random = stream(i);
    FibreNet::Chunk& chunk = net.chunks[i];
    for_each_edge(lattice.chunks[i], [&](const EdgeView& edge) {
      if (edge.tets == 0) return;
      const Material& material = materials[edge.material()];
      const std::vector<Piece> pieces = pieces_of(mesh, edge);
      for (const Piece& piece : pieces) areas[i] += norm(piece.area());
      const std::size_t first = chunk.crossings.size();
      for (std::uint32_t kind = 0; kind < populations.size(); ++kind) {
        for (const Hit& hit : populations[kind].hits(pieces, random)) {
          chunk.crossings.push_back(crossing_of(hit, edge, populations[kind].sampler, net.kinds[kind],
                                                edge.strength() * material.tensile_strength));
          chunk.crossings.back().kind = kind;
        }
      }
      if (chunk.crossings.size() > first) add_edge(edge, material.elastic, first, chunk);
    });
    chunk.crossings.shrink_to_fit();
  });
  net.facet_area = std::accumulate(areas.begin(), areas.end(), 0.0);
  return net;
}

}  // namespace ldpm
