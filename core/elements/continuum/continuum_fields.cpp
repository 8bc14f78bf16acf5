#include "core/elements/continuum/continuum_fields.h"

#include <map>

#include "core/output/deformation.h"
#include "core/mechanics/mesh_patches.h"
#include "core/elements/continuum/tet_stiffness.h"

namespace ldpm {

Patch elastic_patch(std::span<const Vec3> positions, const ElasticPart& part, std::span<const double> displacements) {
  Mesostructure own;
  std::map<NodeIndex, NodeIndex> numbers;
  std::vector<float> shifts;
  std::vector<float> stresses;
  for (Tet tet : part.tets) {
    for (const double value : stress_in(positions, tet, part.constants, displacements))
      stresses.push_back(static_cast<float>(value));
    for (NodeIndex& node : tet) {
      const auto [entry, is_new] = numbers.emplace(node, numbers.size());
      if (is_new) {
        own.positions.push_back(positions[node]);
        append(shifts, Motion(displacements, node).shift);
      }
      node = entry->second;
    }
    own.tets.push_back(tet);
  }
  Patch patch = tets_of(own);
  patch.point_fields.push_back({"displacement", 3, std::move(shifts)});
  patch.element_fields.push_back({"stress", kTensorParts.size(), std::move(stresses)});
  return patch;
}

}  // namespace ldpm
