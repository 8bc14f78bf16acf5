#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/geometry/cells/tessellation.h"
#include "core/geometry/elastic_bodies.h"
#include "core/geometry/regions/material_map.h"

namespace ldpm {

// Where each node of the specimen counts as lying. Those on its surface are drawn a little inwards, so that a region
// which ends at that surface holds them whatever the rounding.
std::vector<Vec3> inner_points(const Mesostructure& mesh, const ElasticBodies& bodies = {});

// The material of each facet of a mesh. Those around one edge differ only where an imported mesh flags them so.
class EdgeMaterials {
 public:
  EdgeMaterials() = default;
  // `points` are the mesh's inner points.
  EdgeMaterials(const Mesostructure& mesh, std::span<const Vec3> points, const MaterialMap& map);

  // `facet` counts as in facets_of.
  MaterialIndex of(std::size_t tet, std::size_t facet) const { return of_tets_.empty() ? 0 : of_tets_[tet][facet]; }

  bool has(MaterialIndex material) const;

 private:
  std::vector<std::array<MaterialIndex, 12>> of_tets_;  // empty for a uniform material
};

// The edges of one material.
struct MaterialEdges {
  const Mesostructure& mesh;
  const EdgeMaterials& materials;
  MaterialIndex material;

  // Calls visit(from, to), once for each tet around an edge.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t tet = 0; tet < mesh.tets.size(); ++tet) {
      for (std::size_t edge = 0; edge < kTetEdges.size(); ++edge) {
        if (materials.of(tet, 2 * edge) == material || materials.of(tet, 2 * edge + 1) == material)
          visit(mesh.tets[tet][kTetEdges[edge][0]], mesh.tets[tet][kTetEdges[edge][1]]);
      }
    }
  }

  // 0 if there is none.
  double longest() const;
};

}  // namespace ldpm
