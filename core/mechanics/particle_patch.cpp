#include "core/mechanics/particle_patch.h"

#include "core/elements/continuum/tet_stiffness.h"

namespace ldpm {

// The mean stress of a cell is the symmetric part of Σ force ⊗ arm over its facets, over its volume.
std::vector<float> cell_stresses(const Lattice& lattice, std::span<const Cell> cells, const Deformation& state) {
  std::vector<float> stresses(kTensorParts.size() * cells.size());
  const auto add = [&](NodeIndex node, const Vec3& force, const Vec3& arm) {
    const double scale = 0.5 / cells[node].volume;
    for (std::size_t k = 0; k < kTensorParts.size(); ++k) {
      const auto [i, j] = kTensorParts[k];
      stresses[kTensorParts.size() * node + k] += static_cast<float>(scale * (force[i] * arm[j] + force[j] * arm[i]));
    }
  };
  for (std::size_t index = 0; index < lattice.chunks.size(); ++index) {
    const Chunk& chunk = lattice.chunks[index];
    for_each_edge(chunk, [&](const EdgeBundle& bundle, std::size_t lane, std::size_t first_row) {
      // Forces are times the edge's length here, and arms are over it.
      std::array<Vec3, 3> moments;  // Σ force · arm along n, m and l
      Vec3 total;
      for (std::size_t row = first_row; row < first_row + bundle.rows; ++row) {
        const Vec3 force = chunk.rows[row].volume[lane] * lane_of(state.stresses[index][row], lane);
        for (int axis = 0; axis < 3; ++axis) moments[axis] += chunk.rows[row].arm[axis][lane] * force;
        total += force;
      }
      const std::array<Vec3, 3> frame = frame_of(bundle, lane);
      for (int axis = 0; axis < 3; ++axis) {
        add(bundle.from[lane], to_global(frame, moments[axis]), frame[axis]);
        add(bundle.to[lane], to_global(frame, (axis == 0 ? total : Vec3{}) - moments[axis]), frame[axis]);
      }
    });
  }
  return stresses;
}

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

void add_response(Patch& particles, std::span<const double> motions, std::vector<float> stresses) {
  std::vector<float> displacements;
  std::vector<float> rotations;
  for (NodeIndex node = 0; node < particles.point_count(); ++node) {
    const Motion motion(motions, node);
    append(displacements, motion.shift);
    append(rotations, motion.turn);
  }
  particles.point_fields.push_back({"displacement", 3, std::move(displacements)});
  particles.point_fields.push_back({"rotation", 3, std::move(rotations)});
  particles.point_fields.push_back({"stress", kTensorParts.size(), std::move(stresses)});
}

}  // namespace ldpm
