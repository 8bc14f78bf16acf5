#include "core/elements/facets/tet_bundle.h"

#include "core/geometry/tet_strain.h"

namespace ldpm {

ChunkTets bundled_tets(const Mesostructure& mesh, std::span<const std::uint32_t> tets) {
  const std::size_t count = (tets.size() + kLanes - 1) / kLanes;
  ChunkTets bundled{std::vector<TetBundle>(count), std::vector<Lanes>(count)};
  for (std::size_t i = 0; i < tets.size(); ++i) {
    const Tet& tet = mesh.tets[tets[i]];
    TetBundle& bundle = bundled.bundles[i / kLanes];
    const std::array<Vec3, 4> gradients = shape_gradients(mesh.positions, tet);
    for (std::size_t k = 0; k < 4; ++k) bundle.nodes[k][i % kLanes] = tet[k];
    for (std::size_t k = 0; k < 3; ++k) set_lane(bundle.gradient[k], i % kLanes, gradients[k + 1] / 3);
  }
  return bundled;
}

}  // namespace ldpm
