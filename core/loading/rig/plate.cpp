#include "core/loading/rig/plate.h"

#include <algorithm>
#include <map>

namespace ldpm {

void add_plate(const Specimen& specimen, const Platen& platen, std::span<const Triangle> faces, double thickness,
               ElasticPart part, ElasticBodies& bodies, Loading& loading) {
  constexpr double kMostLayers = 6;
  if (bodies.parts.empty())
    bodies = {
        .positions = specimen.positions(), .specimen_nodes = specimen.positions().size(), .skin = specimen.boundary()};
  bodies.positions.resize(loading.dof_count / kDofsPerBody, specimen.middle());
  const auto layers = static_cast<int>(std::clamp(std::ceil(thickness / specimen.node_spacing()), 1.0, kMostLayers));
  const Vec3 step =
      std::copysign(thickness / layers, specimen.area_vector(faces[0])[platen.axis]) * unit_vector(platen.axis);

  std::map<NodeIndex, std::vector<NodeIndex>> columns;
  for (const Triangle& face : faces) {
    for (const NodeIndex node : face) columns[node];
  }
  for (auto& [node, column] : columns) {
    for (int layer = 0; layer <= layers; ++layer) {
      const bool is_shared = layer == 0 && platen.contact == Contact::kFixed;
      column.push_back(is_shared ? node : bodies.positions.size());
      if (!is_shared) bodies.positions.push_back(specimen.positions()[node] + layer * step);
    }
    if (column[0] != node)
      loading.links.push_back({dof_of(column[0], platen.axis), dof_of(node, platen.axis), 1, true});
    for (int axis = 0; axis < 3; ++axis) {
      for (const Term& term : platen.motion_at(bodies.positions[column.back()], axis)) {
        loading.links.push_back({dof_of(column.back(), axis), term.index, term.weight});
      }
    }
  }
  loading.dof_count = dof_of(bodies.positions.size(), 0);

  for (Triangle face : faces) {
    std::ranges::sort(face);  // Neighbouring prisms then cut their common side alike.
    const auto& [a, b, c] = std::tie(columns[face[0]], columns[face[1]], columns[face[2]]);
    for (int k = 0; k < layers; ++k) {
      part.tets.push_back({a[k], b[k], c[k], c[k + 1]});
      part.tets.push_back({a[k], b[k], b[k + 1], c[k + 1]});
      part.tets.push_back({a[k], a[k + 1], b[k + 1], c[k + 1]});
    }
  }
  bodies.parts.push_back(std::move(part));
}

}  // namespace ldpm
