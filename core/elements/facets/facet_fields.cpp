#include "core/elements/facets/facet_fields.h"

#include "core/mechanics/crack_patch.h"

namespace ldpm {
namespace {

// `is_shown(damage, is_first)` chooses the facets.
template <class Filter>
Patch patch_of(const FacetSnapshot& state, std::size_t chunk, const Filter& is_shown) {
  CrackPatch patch;
  std::vector<float> damages;
  std::vector<float> dissipations;
  for_each_edge(state.lattice.chunks[chunk], [&](const EdgeView& edge) {
    const Motion from(state.displacements, edge.from);
    const Motion to(state.displacements, edge.to);
    ElasticParameters elastic = state.materials[edge.material()].elastic;
    elastic.normal_modulus *= edge.stiffness;
    const Vec3 imposed{edge.imposed_strain(state.lattice, state.displacements)};
    const auto add_point = [&](const Vec3& point) {
      const Joint joint{point - state.mesh.positions[edge.from], point - state.mesh.positions[edge.to]};
      return patch.add_point(point, joint.mean(from, to));
    };
    for (std::size_t tet = 0; tet < edge.tets; ++tet) {
      std::array<Damage, 2> damage;
      std::array<bool, 2> shown{};
      for (std::size_t side = 0; side < 2; ++side) {
        const std::size_t facet = (2 * tet + side) % edge.facets;  // A strut's triangles are alike.
        const Vec3 strain =
            edge.unit_joint(facet).jump({from.shift / edge.length, from.turn}, {to.shift / edge.length, to.turn});
        damage[side] =
            damage_of(edge.to_local(strain) - imposed, edge.stress(state.stresses[chunk], facet), edge.length, elastic);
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
        if (state.wear.empty()) continue;
        const Wear wear = edge.wear(state.wear[chunk], (2 * tet + side) % edge.facets);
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
  if (state.wear.empty()) return cracks;
  cracks.element_fields.push_back({"damage", 1, std::move(damages)});
  cracks.element_fields.push_back({"dissipation", 1, std::move(dissipations)});
  return cracks;
}

}  // namespace

std::vector<SymmetricTensor> cell_stresses(const FacetSnapshot& state, std::span<const Cell> cells) {
  std::vector<SymmetricTensor> stresses(cells.size());
  for (std::size_t chunk = 0; chunk < state.stresses.size(); ++chunk) {
    for_each_edge(state.lattice.chunks[chunk], [&](const EdgeView& edge) {
      // Forces are times the edge's length here, and arms are over it.
      SymmetricTensor on_from{};
      Vec3 total;
      for (std::size_t facet = 0; facet < edge.facets; ++facet) {
        const Vec3 force = edge.volume(facet) * edge.to_global(edge.stress(state.stresses[chunk], facet));
        add_fabric(force, edge.unit_joint(facet).from_arm, 1, on_from);
        total += force;
      }
      add_fabric(total, edge.frame[0], cells[edge.to].volume, stresses[edge.to]);
      for (std::size_t k = 0; k < on_from.size(); ++k) {
        stresses[edge.from][k] += on_from[k] / cells[edge.from].volume;
        stresses[edge.to][k] -= on_from[k] / cells[edge.to].volume;
      }
    });
  }
  return stresses;
}

void add_wear(const FacetSnapshot& state, Patch& particles) {
  if (state.wear.empty()) return;
  std::vector<float> volumes(particles.point_count());
  std::vector<float> damages(volumes.size());
  std::vector<float> energies(volumes.size());
  for (std::size_t chunk = 0; chunk < state.wear.size(); ++chunk) {
    for_each_edge(state.lattice.chunks[chunk], [&](const EdgeView& edge) {
      for (std::size_t facet = 0; facet < edge.facets; ++facet) {
        const Wear wear = edge.wear(state.wear[chunk], facet);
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
      state.stresses.size(), [&](std::size_t chunk) { return patch_of(state, chunk, is_damaged); },
      [&](const Patch& patch) {
        is_intact = is_intact && patch.corners.empty();
        sink(patch);
      });
  // Some readers, such as meshio, refuse a grid with no elements.
  if (is_intact) sink(patch_of(state, 0, [](const Damage&, bool is_first) { return is_first; }));
}

}  // namespace ldpm
