#pragma once

#include "core/output/scenes.h"
#include "core/solvers/static/static_solver.h"

namespace ldpm {

// The nuclei as vertices, with the least distance that each was placed with as its diameter.
Patch nuclei_patch(const Nuclei& nuclei, const VoronoiCells& cells);

// Each cell as the tets between its nucleus and its faces. `motion` may be empty.
Patch cells_patch(const Nuclei& nuclei, const VoronoiCells& cells, std::span<const double> motion);

class CellScenes final : public Scenes {
 public:
  CellScenes(const Model& model, const StaticSolver& solver) : model_(*model.voronoi), solver_(solver) {}

  void keep_peak() override;
  std::span<const double> displacements(Moment moment) const override;
  Patch particles(Moment moment) override;
  void stream_cracks(Moment moment, const CrackThresholds& thresholds, const PatchSink& sink) override;
  void stream_cells(Moment moment, const PatchSink& sink) override;
  Summary figures() const override;
  std::vector<std::string> warnings() const override { return solver_.warnings(); }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(peak_nuclei_, peak_state_, peak_displacements_);
  }

 private:
  const Nuclei& nuclei(Moment moment) const { return moment == Moment::kPeak ? peak_nuclei_ : solver_.nuclei(); }
  const CellState& state(Moment moment) const { return moment == Moment::kPeak ? peak_state_ : solver_.state(); }
  const VoronoiCells& cells(Moment moment);

  const VoronoiModel& model_;
  const StaticSolver& solver_;
  Nuclei peak_nuclei_;
  CellState peak_state_;
  std::vector<double> peak_displacements_;
  VoronoiCells drawn_;  // with their triangles
  std::optional<std::uint32_t> drawn_refinements_;
};

}  // namespace ldpm
