#include "core/elements/facets/facet_fields.h"

#include "core/base/parallel.h"
#include "core/mechanics/crack_patch.h"

namespace ldpm {
namespace {

struct Wear {
  double damage = 0;
  double dissipation = 0;
};

// The facets of one edge, whether it sleeps or not. Strains and stresses are in its frame.
class EdgeFacets {
 public:
  EdgeFacets(const FacetSnapshot& state, std::size_t chunk, const EdgeView& edge)
      : from(state.displacements, edge.from),
        to(state.displacements, edge.to),
        elastic(state.materials[edge.material()].elastic),
        edge_(edge),
        awake_(state.chunks[chunk]),
        place_(place_of(awake_.places, edge.bundle(), edge.lane())) {
    elastic.normal_modulus *= edge.stiffness;
    std::array<Vec3, 2> strain = edge.strain(state.lattice, state.displacements, state.has_finite_rotations);
    for (int k = 0; k < kDofsPerBody && !awake_.creep.empty(); ++k) {
      const CreepBundle& creep = awake_.creep[edge.bundle()];
      double& value = strain[k / 3][k % 3];
      value = creep.gain[edge.lane()] * value - creep.shift[k][edge.lane()] - creep.drift[k][edge.lane()];
    }
    stretch_ = strain[0];
    twist_ = strain[1];
  }

  Vec3 stress(std::size_t facet) const {
    return place_.is_awake ? lane_of(awake_.stresses[place_.first_row + facet], place_.lane)
                           : elastic.stress(strain(facet));
  }
  Damage damage(std::size_t facet) const {
    return place_.is_awake ? damage_of(strain(facet), stress(facet), edge_.length, elastic) : Damage{};
  }
  Wear wear(std::size_t facet) const {
    if (!place_.is_awake) return {};
    const WearRow& row = awake_.wear[place_.first_row + facet];
    return {row[0][place_.lane], row[1][place_.lane]};
  }

  const Motion from;
  const Motion to;
  ElasticParameters elastic;

 private:
  Vec3 strain(std::size_t facet) const { return stretch_ + cross(twist_, edge_.arm(facet)); }

  const EdgeView& edge_;
  const AwakeFacets& awake_;
  EdgePlace place_;
  Vec3 stretch_;
  Vec3 twist_;
};

// `is_shown(damage, is_first)` chooses the facets.
template <class Filter>
Patch patch_of(const FacetSnapshot& state, std::size_t chunk, const Filter& is_shown) {
  CrackPatch patch;
  std::vector<float> damages;
  std::vector<float> dissipations;
  for_each_edge(state.lattice.chunks[chunk], [&](const EdgeView& edge) {
    const EdgeFacets own(state, chunk, edge);
    const auto add_point = [&](const Vec3& point) {
      const Joint joint{point - state.mesh.positions[edge.from], point - state.mesh.positions[edge.to]};
      if (!state.has_finite_rotations) return patch.add_point(point, joint.mean(own.from, own.to));
      // The facet stays with one of its cells, which may be far from the other.
      return patch.add_point(point,
                             own.from.shift + Orientation::of(own.from.turn).turned(joint.from_arm) - joint.from_arm);
    };
    for (std::size_t tet = 0; tet < edge.tets; ++tet) {
      std::array<Damage, 2> damage;
      std::array<bool, 2> shown{};
      for (std::size_t side = 0; side < 2; ++side) {
        damage[side] = own.damage((2 * tet + side) % edge.facets);  // A strut's triangles are alike.
        shown[side] = edge.has_facet(tet, side) && is_shown(damage[side], patch.empty() && !shown[0]);
      }
      if (!shown[0] && !shown[1]) continue;
      // The two share two of their corners.
      const FacetId id = edge.first_id(state.mesh, tet);
      const std::array<Facet, 12> facets = facets_of(state.mesh, state.mesh.tets[id / 12]);
      const Facet* pair = &facets[id % 12];
      const std::uint32_t tet_point = add_point(pair->corners[0]);
      const std::uint32_t edge_point = add_point(pair->corners[2]);
      for (int side = 0; side < 2; ++side) {
        if (!shown[side]) continue;
        patch.add_triangle({tet_point, add_point(pair[side].corners[1]), edge_point}, damage[side]);
        if (!state.has_wear()) continue;
        const Wear wear = own.wear((2 * tet + side) % edge.facets);
        damages.push_back(static_cast<float>(wear.damage));
        dissipations.push_back(static_cast<float>(1000 * wear.dissipation * edge.length));  // J/m²
      }
    }
  });
  Patch cracks = std::move(patch).finish();
  if (state.materials.size() > 1) {
    const auto material = static_cast<float>(state.lattice.chunks[chunk].material);
    cracks.element_fields.push_back({"material", 1, std::vector(cracks.corners.size() / 3, material)});
  }
  if (!state.has_wear()) return cracks;
  cracks.element_fields.push_back({"damage", 1, std::move(damages)});
  cracks.element_fields.push_back({"dissipation", 1, std::move(dissipations)});
  return cracks;
}

}  // namespace

std::vector<SymmetricTensor> cell_stresses(const FacetSnapshot& state, std::span<const Cell> cells) {
  std::vector<SymmetricTensor> stresses(cells.size());
  const auto sums_in = [&](std::size_t chunk) {
    std::vector<SymmetricTensor> sums(state.lattice.chunks[chunk].nodes.size());
    for_each_edge(state.lattice.chunks[chunk], [&](const EdgeView& edge) {
      const EdgeFacets own(state, chunk, edge);
      // In the edge's frame. Forces are times its length here, and arms are over it.
      std::array<Vec3, 3> by_arm;
      Vec3 total;
      for (std::size_t facet = 0; facet < edge.facets; ++facet) {
        const Vec3 force = edge.volume(facet) * own.stress(facet);
        for (int axis = 0; axis < 3; ++axis) by_arm[axis] += edge.arm(facet)[axis] * force;
        total += force;
      }
      const auto [from, to] = edge.slots();
      add_fabric(edge.to_global(total), edge.frame[0], 1, sums[to]);
      for (int axis = 0; axis < 3; ++axis) {
        add_fabric(edge.to_global(by_arm[axis]), edge.frame[axis], 1, sums[from]);
        add_fabric(edge.to_global(by_arm[axis]), edge.frame[axis], -1, sums[to]);
      }
    });
    return sums;
  };
  auto chunk = state.lattice.chunks.begin();
  parallel_in_order(state.chunks.size(), usual_batch(), sums_in, [&](const std::vector<SymmetricTensor>& sums) {
    for (std::size_t slot = 0; slot + chunk->strain_count() < sums.size(); ++slot) {
      const NodeIndex node = chunk->nodes[slot];
      for (std::size_t k = 0; k < sums[slot].size(); ++k) stresses[node][k] += sums[slot][k] / cells[node].volume;
    }
    ++chunk;
  });
  return stresses;
}

void add_wear(const FacetSnapshot& state, Patch& particles) {
  if (!state.has_wear()) return;
  std::vector<float> volumes(particles.point_count());
  std::vector<float> damages(volumes.size());
  std::vector<float> energies(volumes.size());
  for (std::size_t chunk = 0; chunk < state.chunks.size(); ++chunk) {
    for_each_edge(state.lattice.chunks[chunk], [&](const EdgeView& edge) {
      const EdgeFacets own(state, chunk, edge);
      for (std::size_t facet = 0; facet < edge.facets; ++facet) {
        const Wear wear = own.wear(facet);
        const double half = edge.volume(facet) / 2;
        for (const NodeIndex node : {edge.from, edge.to}) {
          volumes[node] += static_cast<float>(half);
          damages[node] += static_cast<float>(half * wear.damage);
          energies[node] += static_cast<float>(half * wear.dissipation);
        }
      }
    });
  }
  for (std::size_t node = 0; node < volumes.size(); ++node) damages[node] /= volumes[node];
  particles.point_fields.push_back({"damage", 1, std::move(damages)});
  particles.point_fields.push_back({"dissipated_energy", 1, std::move(energies)});
}

void stream_cracks(const FacetSnapshot& state, const CrackThresholds& thresholds, const PatchSink& sink) {
  const auto is_damaged = [&](const Damage& damage, bool) { return damage.reaches(thresholds); };
  bool is_intact = true;
  stream_patches(
      state.chunks.size(), [&](std::size_t chunk) { return patch_of(state, chunk, is_damaged); },
      [&](const Patch& patch) {
        is_intact = is_intact && patch.corners.empty();
        sink(patch);
      });
  // Some readers, such as meshio, refuse a grid with no elements.
  if (is_intact) sink(patch_of(state, 0, [](const Damage&, bool is_first) { return is_first; }));
}

}  // namespace ldpm
