#pragma once

#include <algorithm>
#include <span>

#include "core/elements/facets/lattice.h"
#include "core/geometry/cells/tessellation.h"
#include "core/mechanics/orientation.h"

namespace ldpm {

// One edge of a lattice and the facets around it, for code that is not hot and need not know the layout. A strut counts
// as one facet.
class EdgeView {
 public:
  EdgeView(const Chunk& chunk, const EdgeBundle& bundle, std::size_t lane)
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
        first_row_(bundle.first_row),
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
  // Of its ends, in Chunk::nodes.
  std::array<std::size_t, 2> slots() const {
    return {chunk_.bundles[bundle_].from_slot[lane_], chunk_.bundles[bundle_].to_slot[lane_]};
  }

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

  // Its stretch and its twist, less the imposed strain.
  std::array<Vec3, 2> strain(const Lattice& lattice, std::span<const double> displacements,
                             bool has_finite_rotations = false) const {
    std::array ends = {Motion(displacements, from), Motion(displacements, to)};
    if (has_finite_rotations) ends = corotated(ends[0], ends[1], length * frame[0]);
    const auto& [first, last] = ends;
    Vec3 stretch = to_local((last.shift - first.shift) / length - cross(last.turn, frame[0]));
    stretch.x -= imposed_strain(lattice, displacements);
    return {stretch, to_local(last.turn - first.turn)};
  }

  // ℓ·A, mm³.
  double volume(std::size_t facet) const { return chunk_.rows[first_row_ + facet].volume[lane_]; }
  // As in FacetRow.
  Vec3 arm(std::size_t facet) const { return lane_of(chunk_.rows[first_row_ + facet].arm, lane_); }
  const BeamSections& sections() const { return chunk_.sections[bundle_]; }
  // At the centroid, with its arms over the edge's length.
  Joint unit_joint(std::size_t facet) const {
    const Vec3 from_arm = to_global(arm(facet));
    return {from_arm, from_arm - frame[0]};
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
  const Chunk& chunk_;
  std::size_t bundle_;
  std::size_t first_pair_;
  std::size_t first_row_;
  std::size_t lane_;
};

template <class Visit>
void for_each_edge(const Chunk& chunk, const Visit& visit) {
  for (const EdgeBundle& bundle : chunk.bundles) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) visit(EdgeView(chunk, bundle, lane));
  }
}

template <class Visit>
void for_each_edge(const Lattice& lattice, const Visit& visit) {
  for (const Chunk& chunk : lattice.chunks) for_each_edge(chunk, visit);
}

}  // namespace ldpm
