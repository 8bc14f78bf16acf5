#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/geometry/mesostructure.h"
#include "core/geometry/regions/edge_materials.h"
#include "core/geometry/regions/random_field.h"
#include "core/laws/simd/lanes.h"
#include "core/mechanics/imposed_strain.h"

namespace ldpm {

template <class T>
using PerLane = std::array<T, kLanes>;

// Sixteen edges with about the same number of facets. The facets around an edge share its frame and the relative motion
// of its ends, so those are stored and computed once.
struct EdgeBundle {
  std::array<Lanes, 3> normal;   // n, in x, y and z
  std::array<Lanes, 3> tangent;  // m; the other tangent is l = n × m
  Lanes length;                  // ℓ, mm
  Lanes stiffness;               // its moduli over the law's
  Lanes tet_count;
  PerLane<NodeIndex> from;
  PerLane<NodeIndex> to;
  PerLane<std::uint32_t> from_slot;  // in Chunk::nodes
  PerLane<std::uint32_t> to_slot;
  std::uint32_t rows;        // 1 for struts, and otherwise two for each pair
  std::uint32_t first_row;   // in FacetLayout::rows
  std::uint32_t first_pair;  // in FacetLayout::pair_tets
  std::uint32_t pairs;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(normal, tangent, length, stiffness, tet_count, from, to, from_slot, to_slot, rows, first_row, first_pair,
            pairs);
  }
};

// One facet of each edge of a bundle. Padding has no volume.
struct FacetRow {
  std::array<Lanes, 3> arm;  // (centroid − x_from)/ℓ along n, m and l
  Lanes volume;              // ℓ·A, mm³

  template <class Archive>
  void serialize(Archive& archive) {
    archive(arm, volume);
  }
};

// The facets around each edge of a bundle, summed up into the section of one elastic beam.
struct BeamSections {
  Lanes volume;
  std::array<Lanes, 3> centroid;  // as an arm
  // Σ volume·d⊗d, for each facet's offset d from the centroid: nn, mm and ll, and then ml, ln and nm.
  std::array<Lanes, 3> squares;
  std::array<Lanes, 3> products;
  Lanes reach;  // the longest offset
};

// The edges that a kernel runs through.
struct FacetLayout {
  std::vector<EdgeBundle> bundles;
  std::vector<FacetRow> rows;                     // those of each bundle in turn
  std::vector<PerLane<std::uint16_t>> pair_tets;  // for each pair of facets, indices into Chunk::tets
  std::vector<Lanes> strengths;                   // for each bundle, over the law's; empty without a random field
  // For each bundle, its share of each imposed strain. These are the last of Chunk::nodes, numbered on from the
  // lattice's.
  std::vector<Lanes> strain_shares;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(bundles, rows, pair_tets, strengths, strain_shares);
  }
};

// A compact piece of the specimen, of one material: the unit of parallel work. It sums its forces into slots of its
// own, so that the order of every sum is fixed by the mesh.
struct Chunk : FacetLayout {
  std::vector<BeamSections> sections;  // for each bundle
  // For each pair, a bit for each of its facets that is of another material, and so has no area here. It is empty if
  // none is.
  std::vector<PerLane<std::uint8_t>> absent_facets;
  std::vector<std::uint32_t> tets;  // indices into Mesostructure::tets
  std::vector<NodeIndex> nodes;
  std::size_t first_slot = 0;
  std::size_t facet_count = 0;  // a strut counts as one
  MaterialIndex material = 0;

  std::size_t strain_count() const { return strain_shares.size() / bundles.size(); }
};

// The facets of a mesostructure, laid out for the SIMD kernel. It never changes once built.
struct Lattice {
  std::size_t node_count = 0;
  std::size_t facet_count = 0;
  std::vector<Chunk> chunks;
  // The force slots of node i are node_slots[slot_starts[i]] up to node_slots[slot_starts[i + 1]].
  std::vector<std::uint32_t> slot_starts;
  std::vector<std::uint32_t> node_slots;
  std::vector<MaterialIndex> node_materials;  // for their masses; empty if there is one material
  std::vector<Dof> strain_dofs;
};

// Along a strut, aggregate that is `aggregate_stiffness` times stiffer than the mortar is in series with it. That has
// an entry for each material.
Lattice build_lattice(const Mesostructure& mesh, const std::vector<double>& aggregate_stiffness = {1},
                      const EdgeMaterials& materials = {});

// Both are read at the middle of each edge, whose ends count as lying at `points`.
void add_random_field(const RandomField& field, std::span<const Vec3> points, Lattice& lattice);
void add_imposed_strains(std::span<const ImposedStrain> strains, std::span<const Vec3> points, Lattice& lattice);

inline Vec3 lane_of(const std::array<Lanes, 3>& lanes, std::size_t lane) {
  return {lanes[0][lane], lanes[1][lane], lanes[2][lane]};
}

inline void set_lane(std::array<Lanes, 3>& lanes, std::size_t lane, const Vec3& value) {
  for (int axis = 0; axis < 3; ++axis) lanes[axis][lane] = static_cast<float>(value[axis]);
}

// The axes n, m and l of one edge of a bundle.
inline std::array<Vec3, 3> frame_of(const EdgeBundle& bundle, std::size_t lane) {
  const Vec3 n = lane_of(bundle.normal, lane);
  const Vec3 m = lane_of(bundle.tangent, lane);
  return {n, m, cross(n, m)};
}

}  // namespace ldpm
