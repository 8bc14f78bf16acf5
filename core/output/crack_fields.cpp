#include "core/output/crack_fields.h"

#include <algorithm>

#include "core/geometry/tessellation.h"

namespace ldpm {
namespace {

struct Damage {
  float opening = 0;  // mm
  float normal_opening = 0;
  float compaction = 0;
  float total_opening = 0;  // with the elastic part: Eqs. 16 and 17 of the paper on granular rock
  float compactive_strain = 0;
};

constexpr std::pair<const char*, float Damage::*> kFields[] = {{"crack_opening", &Damage::opening},
                                                               {"normal_opening", &Damage::normal_opening},
                                                               {"compaction", &Damage::compaction},
                                                               {"total_opening", &Damage::total_opening},
                                                               {"compactive_strain", &Damage::compactive_strain}};

// Both vectors are in the edge's frame.
Damage damage_of(const Vec3& strain, const Vec3& stress, double length, const ElasticParameters& elastic) {
  const double shear_modulus = elastic.shear_modulus();
  const Vec3 inelastic =
      strain - Vec3{stress.x / elastic.normal_modulus, shear_modulus > 0 ? stress.y / shear_modulus : 0,
                    shear_modulus > 0 ? stress.z / shear_modulus : 0};
  if (strain.x <= 0)
    return {.compaction = static_cast<float>(std::max(0.0, -inelastic.x)),
            .compactive_strain = static_cast<float>(norm(strain))};
  return {.opening = static_cast<float>(length * norm(inelastic)),
          .normal_opening = static_cast<float>(length * std::max(0.0, inelastic.x)),
          .total_opening = static_cast<float>(length * norm(strain))};
}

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

class CrackPatch {
 public:
  // Adds those of a tet's two facets on an edge that are `shown`. They share two of their corners.
  void add(const Mesostructure& mesh, const Tet& tet, const Joint& joint, const std::array<Damage, 2>& damage,
           const std::array<bool, 2>& shown) {
    const std::array<Facet, 12> facets = facets_of(mesh, tet);
    const auto pair = std::ranges::find_if(facets, [&](const Facet& facet) {
      return std::minmax(facet.from, facet.to) == std::minmax(joint.from, joint.to);
    });
    const auto add_point = [&](const Vec3& point) {
      append(patch_.points, point);
      append(displacements_, joint.mean_at(point));
      return patch_.point_count() - 1;
    };
    const std::uint32_t tet_point = add_point(pair->corners[0]);
    const std::uint32_t edge_point = add_point(pair->corners[2]);
    for (int side = 0; side < 2; ++side) {
      if (!shown[side]) continue;
      patch_.corners.insert(patch_.corners.end(), {tet_point, add_point(pair[side].corners[1]), edge_point});
      damage_.push_back(damage[side]);
    }
  }

  bool empty() const { return damage_.empty(); }

  Patch finish() && {
    patch_.point_fields.push_back({"displacement", 3, std::move(displacements_)});
    for (const auto& [name, member] : kFields) {
      std::vector<float> values;
      for (const Damage& damage : damage_) values.push_back(damage.*member);
      patch_.element_fields.push_back({name, 1, std::move(values)});
    }
    return std::move(patch_);
  }

 private:
  Patch patch_{.element = Element::kTriangle};
  std::vector<float> displacements_;
  std::vector<Damage> damage_;
};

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
      patch.add(model.mesh, model.mesh.tets[chunk.tets[chunk.pair_tets[bundle.first_pair + pair][lane]]], joint, damage,
                shown);
    }
  });
  return std::move(patch).finish();
}

}  // namespace

void stream_cracks(const Model& model, const Deformation& state, const CrackThresholds& thresholds,
                   const PatchSink& sink) {
  const auto is_damaged = [&](const Damage& damage, bool) {
    return damage.opening >= thresholds.opening || damage.compaction >= thresholds.compaction;
  };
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
