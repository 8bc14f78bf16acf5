#include "core/mechanics/particle_patch.h"

#include "core/mechanics/motion.h"

namespace ldpm {

Patch particles_of(const Mesostructure& mesh, std::span<const Cell> cells) {
  Patch patch{.element = CellType::kVertex};
  std::vector<float> diameters;
  std::vector<float> volumes;
  for (NodeIndex node = 0; node < mesh.positions.size(); ++node) {
    append(patch.points, mesh.positions[node]);
    patch.corners.push_back(node);
    diameters.push_back(static_cast<float>(mesh.diameters[node]));
    volumes.push_back(static_cast<float>(cells[node].volume));
  }
  patch.point_fields.push_back({"diameter", 1, std::move(diameters)});
  patch.point_fields.push_back({"cell_volume", 1, std::move(volumes)});
  return patch;
}

void add_response(Patch& particles, std::span<const double> motions, std::span<const SymmetricTensor> stresses) {
  std::vector<float> parts;
  std::vector<float> displacements;
  std::vector<float> rotations;
  for (NodeIndex node = 0; node < particles.point_count(); ++node) {
    const Motion motion(motions, node);
    append(displacements, motion.shift);
    append(rotations, motion.turn);
    parts.insert(parts.end(), stresses[node].begin(), stresses[node].end());
  }
  particles.point_fields.push_back({"displacement", 3, std::move(displacements)});
  particles.point_fields.push_back({"rotation", 3, std::move(rotations)});
  particles.point_fields.push_back({"stress", kTensorParts.size(), std::move(parts)});
}

}  // namespace ldpm
