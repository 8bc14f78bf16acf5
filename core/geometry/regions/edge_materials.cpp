#include "core/geometry/regions/edge_materials.h"

#include <algorithm>
#include <utility>

#include "core/base/parallel.h"
#include "core/geometry/import/facet_flags.h"

namespace ldpm {

std::vector<Vec3> inner_points(const Mesostructure& mesh, const ElasticBodies& bodies) {
  constexpr double kPull = 0.25;  // of the way to the middle of the tets around the node
  std::vector<Vec3> points = joint_positions(mesh, bodies);
  std::vector<Vec3> sums(points.size());
  std::vector<double> counts(points.size());
  const auto add = [&](const std::vector<Tet>& tets) {
    for (const Tet& tet : tets) {
      const Vec3 centroid = centroid_of(points, tet);
      for (const NodeIndex node : tet) {
        sums[node] += centroid - points[node];
        ++counts[node];
      }
    }
  };
  add(mesh.tets);
  for (const ElasticPart& part : bodies.parts) add(part.tets);
  for (const Triangle& face : joint_skin(mesh, bodies)) {
    for (const NodeIndex node : face) points[node] += kPull / counts[node] * std::exchange(sums[node], {});
  }
  return points;
}

EdgeMaterials::EdgeMaterials(const Mesostructure& mesh, std::span<const Vec3> points, const MaterialMap& map) {
  if (map.is_uniform()) return;
  of_tets_.resize(mesh.tets.size());
  parallel_for(mesh.tets.size(), 512, [&](std::size_t i) {
    const Tet& tet = mesh.tets[i];
    const FacetFlags::OfTet* flags = map.flags ? &map.flags->of_tet(centroid_of(mesh.positions, tet)) : nullptr;
    for (std::size_t facet = 0; facet < of_tets_[i].size(); ++facet) {
      const auto [from, to] = kTetEdges[facet / 2];
      const auto flag = flags != nullptr ? std::optional((*flags)[facet]) : std::nullopt;
      const bool is_like_last = facet % 2 == 1 && (!flag || *flag == (*flags)[facet - 1]);
      of_tets_[i][facet] =
          is_like_last ? of_tets_[i][facet - 1] : map.material_between(points[tet[from]], points[tet[to]], flag);
    }
  });
}

bool EdgeMaterials::has(MaterialIndex material) const {
  return std::ranges::any_of(of_tets_, [&](const auto& facets) { return std::ranges::count(facets, material) > 0; });
}

double MaterialEdges::longest() const {
  double length = 0;
  for_each([&](NodeIndex from, NodeIndex to) {
    length = std::max(length, norm(mesh.positions[from] - mesh.positions[to]));
  });
  return length;
}

}  // namespace ldpm
