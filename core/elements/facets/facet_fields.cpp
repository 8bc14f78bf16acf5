#include "core/elements/facets/facet_fields.h"

#include <algorithm>

#include "core/geometry/cells/tessellation.h"

namespace ldpm {
namespace {

// Two cells and the edge that joins them.
struct Joint {
  NodeIndex from;
  NodeIndex to;
  Vec3 origin;
  Vec3 end;
  Motion first;
  Motion second;

  Vec3 jump_at(const Vec3& point) const { return second.at(point - end) - first.at(point - origin); }
  Vec3 mean_at(const Vec3& point) const { return (second.at(point - end) + first.at(point - origin)) / 2; }
};

// Adds those of a tet's two facets on an edge that are `shown`. They share two of their corners.
void add_pair(const Mesostructure& mesh, const Tet& tet, const Joint& joint, const std::array<Damage, 2>& damage,
              const std::array<bool, 2>& shown, CrackPatch& patch) {
  const std::array<Facet, 12> facets = facets_of(mesh, tet);
  const auto pair = std::ranges::find_if(facets, [&](const Facet& facet) {
    return std::minmax(facet.from, facet.to) == std::minmax(joint.from, joint.to);
  });
  const auto add_point = [&](const Vec3& point) { return patch.add_point(point, joint.mean_at(point)); };
  const std::uint32_t tet_point = add_point(pair->corners[0]);
  const std::uint32_t edge_point = add_point(pair->corners[2]);
  for (int side = 0; side < 2; ++side) {
    if (shown[side]) patch.add_triangle({tet_point, add_point(pair[side].corners[1]), edge_point}, damage[side]);
  }
}

// `is_shown(damage, is_first)` chooses the facets.
template <class Filter>
Patch patch_of(const Model& model, const Deformation& state, std::size_t index, const Filter& is_shown) {
  const Chunk& chunk = model.lattice.chunks[index];
  CrackPatch patch;
  for_each_edge(chunk, [&](const EdgeBundle& bundle, std::size_t lane, std::size_t first_row) {
    const NodeIndex from = bundle.from[lane];
    const NodeIndex to = bundle.to[lane];
    const Joint joint{from,
                      to,
                      model.mesh.positions[from],
                      model.mesh.positions[to],
                      Motion(state.displacements, from),
                      Motion(state.displacements, to)};
    const std::array<Vec3, 3> frame = frame_of(bundle, lane);
    const double length = bundle.length[lane];
    const ElasticParameters elastic{model.material.elastic.normal_modulus * bundle.stiffness[lane],
                                    model.material.elastic.alpha};
    for (std::size_t pair = 0; pair < static_cast<std::size_t>(bundle.tet_count[lane]); ++pair) {
      std::array<Damage, 2> damage;
      std::array<bool, 2> shown{};
      for (std::size_t side = 0; side < 2; ++side) {
        const std::size_t row = first_row + (bundle.rows == 1 ? 0 : 2 * pair + side);  // A strut's facets are alike.
        const FacetRow& facet = chunk.rows[row];
        // Cusatis et al. 2011, Eqs. 4 to 9.
        const Vec3 strain = joint.jump_at(joint.origin + length * to_global(frame, lane_of(facet.arm, lane))) / length;
        damage[side] = damage_of({dot(strain, frame[0]), dot(strain, frame[1]), dot(strain, frame[2])},
                                 lane_of(state.stresses[index][row], lane), length, elastic);
        shown[side] = is_shown(damage[side], patch.empty() && !shown[0]);
      }
      if (!shown[0] && !shown[1]) continue;
      add_pair(model.mesh, model.mesh.tets[chunk.tets[chunk.pair_tets[bundle.first_pair + pair][lane]]], joint, damage,
               shown, patch);
    }
  });
  return std::move(patch).finish();
}

}  // namespace

void stream_cracks(const Model& model, const Deformation& state, const CrackThresholds& thresholds,
                   const PatchSink& sink) {
  const auto is_damaged = [&](const Damage& damage, bool) { return thresholds.admit(damage); };
  bool is_intact = true;
  stream_patches(
      model.lattice.chunks.size(), [&](std::size_t chunk) { return patch_of(model, state, chunk, is_damaged); },
      [&](const Patch& patch) {
        is_intact = is_intact && patch.corners.empty();
        sink(patch);
      });
  // Some readers, such as meshio, refuse a grid with no elements.
  if (is_intact) sink(patch_of(model, state, 0, [](const Damage&, bool is_first) { return is_first; }));
}

}  // namespace ldpm
