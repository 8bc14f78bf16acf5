#pragma once

#include <algorithm>
#include <span>

#include "core/elements/facets/lattice.h"
#include "core/geometry/cells/tessellation.h"
#include "core/mechanics/motion.h"

namespace ldpm {

using StressRow = std::array<Lanes, 3>;

// What a facet has been through.
struct Wear {
  double damage = 0;       // the share of its strength that it has lost
  double dissipation = 0;  // per volume, MPa
};
using WearRow = std::array<Lanes, 2>;

// One edge of a lattice and the facets around it, for code that is not hot and need not know the layout. A strut counts
// as one facet.
class EdgeView {
 public:
  EdgeView(const Chunk& chunk, const EdgeBundle& bundle, std::size_t lane, std::size_t first_row)
      : from(bundle.from[lane]),
        to(bundle.to[lane]),
        length(bundle.length[lane]),
        stiffness(bundle.stiffness[lane]),
        frame(frame_of(bundle, lane)),
        tets(static_cast<std::size_t>(bundle.tet_count[lane])),
        facets(std::min<std::size_t>(bundle.rows, 2 * tets)),
        chunk_(chunk),
        bundle_(&bundle - chunk.bundles.data()),
        first_pair_(bundle.first_pair),
        first_row_(first_row),
        lane_(lane) {}

  const NodeIndex from;
  const NodeIndex to;
  const double length;
  const double stiffness;           // its moduli over the law's
  const std::array<Vec3, 3> frame;  // n, m and l
  const std::size_t tets;           // 0 for padding
  const std::size_t facets;

  // Where it is in its chunk, for code that must find it again quickly.
  std::size_t bundle() const { return bundle_; }
  std::size_t lane() const { return lane_; }
  std::size_t row(std::size_t facet) const { return first_row_ + facet; }

  MaterialIndex material() const { return chunk_.material; }

  // Over the law's.
  double strength() const { return chunk_.strengths.empty() ? 1 : chunk_.strengths[bundle_][lane_]; }

  double imposed_strain(const Lattice& lattice, std::span<const double> displacements) const {
    const std::size_t count = lattice.strain_dofs.size();
    double sum = 0;
    for (std::size_t k = 0; k < count; ++k)
      sum += chunk_.strain_shares[count * bundle_ + k][lane_] * displacements[lattice.strain_dofs[k]];
    return sum;
  }

  Vec3 to_global(const Vec3& local) const { return local.x * frame[0] + local.y * frame[1] + local.z * frame[2]; }
  Vec3 to_local(const Vec3& v) const { return {dot(v, frame[0]), dot(v, frame[1]), dot(v, frame[2])}; }

  // ℓ·A, mm³.
  double volume(std::size_t facet) const { return chunk_.rows[first_row_ + facet].volume[lane_]; }
  // At the centroid, with its arms over the edge's length.
  Joint unit_joint(std::size_t facet) const {
    const Vec3 arm = to_global(lane_of(chunk_.rows[first_row_ + facet].arm));
    return {arm, arm - frame[0]};
  }
  // In the edge's frame. `stresses` are the chunk's.
  Vec3 stress(std::span<const StressRow> stresses, std::size_t facet) const {
    return lane_of(stresses[first_row_ + facet]);
  }
  Wear wear(std::span<const WearRow> rows, std::size_t facet) const {
    return {rows[first_row_ + facet][0][lane_], rows[first_row_ + facet][1][lane_]};
  }
  // Whether the facet 2·tet + side is of this material. If it is not, another view of the same edge has it.
  bool has_facet(std::size_t tet, std::size_t side) const {
    return chunk_.absent_facets.empty() || (chunk_.absent_facets[first_pair_ + tet][lane_] >> side & 1) == 0;
  }
  // Of the facets 2·tet and 2·tet + 1, the first.
  FacetId first_id(const Mesostructure& mesh, std::size_t tet) const {
    return first_facet_id(mesh, chunk_.tets[chunk_.pair_tets[first_pair_ + tet][lane_]], from, to);
  }

 private:
  Vec3 lane_of(const std::array<Lanes, 3>& lanes) const { return {lanes[0][lane_], lanes[1][lane_], lanes[2][lane_]}; }

  const Chunk& chunk_;
  std::size_t bundle_;
  std::size_t first_pair_;
  std::size_t first_row_;
  std::size_t lane_;
};

template <class Visit>
void for_each_edge(const Chunk& chunk, const Visit& visit) {
  std::size_t first_row = 0;
  for (const EdgeBundle& bundle : chunk.bundles) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) visit(EdgeView(chunk, bundle, lane, first_row));
    first_row += bundle.rows;
  }
}

template <class Visit>
void for_each_edge(const Lattice& lattice, const Visit& visit) {
  for (const Chunk& chunk : lattice.chunks) for_each_edge(chunk, visit);
}

}  // namespace ldpm
