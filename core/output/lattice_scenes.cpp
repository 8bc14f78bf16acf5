#include "core/output/lattice_scenes.h"

#include "core/mechanics/particle_patch.h"
#include "core/mechanics/mesh_patches.h"
#include "core/base/parallel.h"

namespace ldpm {

void LatticeScenes::keep_peak() {
  peak_displacements_.assign(solver_.displacements().begin(), solver_.displacements().end());
  const std::vector<ChunkState>& chunks = solver_.facet_states();
  peak_stresses_.resize(chunks.size());
  parallel_for(chunks.size(), 4, [&](std::size_t i) { peak_stresses_[i] = chunks[i].stresses; });
}

std::span<const double> LatticeScenes::displacements(Moment moment) const {
  return moment == Moment::kPeak ? peak_displacements_ : solver_.displacements();
}

Deformation LatticeScenes::deformation(Moment moment) const {
  Deformation deformation{.displacements = displacements(moment)};
  for (std::size_t i = 0; i < model_.lattice.chunks.size(); ++i) {
    deformation.stresses.emplace_back(moment == Moment::kPeak ? peak_stresses_[i] : solver_.facet_states()[i].stresses);
  }
  return deformation;
}

Patch LatticeScenes::particles(Moment moment) {
  if (cells_.empty()) cells_ = cells_of(model_.mesh);
  Patch patch = particles_of(model_.mesh, cells_);
  add_response(patch, displacements(moment), cell_stresses(model_.lattice, cells_, deformation(moment)));
  return patch;
}

void LatticeScenes::stream_cracks(Moment moment, const CrackThresholds& thresholds, const PatchSink& sink) {
  ldpm::stream_cracks(model_, deformation(moment), thresholds, sink);
}

void LatticeScenes::stream_cells(Moment moment, const PatchSink& sink) {
  ldpm::stream_cells(model_.mesh, displacements(moment), sink);
}

Summary LatticeScenes::figures() const {
  return {{"particles", aggregate_count(model_.mesh)},
          {"nodes", model_.lattice.node_count},
          {"facets", model_.lattice.facet_count},
          {"time_step_s", solver_.time_step()}};
}

}  // namespace ldpm
