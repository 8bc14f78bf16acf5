#pragma once

#include "core/geometry/cells/tessellation.h"
#include "core/output/scenes.h"
#include "core/solvers/explicit/explicit_solver.h"

namespace ldpm {

class LatticeScenes final : public Scenes {
 public:
  LatticeScenes(const Model& model, const ExplicitSolver& solver) : model_(model), solver_(solver) {}

  void keep_peak() override;
  std::span<const double> displacements(Moment moment) const override;
  Patch particles(Moment moment) override;
  void stream_cracks(Moment moment, const CrackThresholds& thresholds, const PatchSink& sink) override;
  void stream_cells(Moment moment, const PatchSink& sink) override;
  Summary figures() const override;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(peak_displacements_, peak_stresses_);
  }

 private:
  Deformation deformation(Moment moment) const;

  const Model& model_;
  const ExplicitSolver& solver_;
  std::vector<Cell> cells_;  // made at the first snapshot
  std::vector<double> peak_displacements_;
  std::vector<std::vector<StressRow>> peak_stresses_;  // for each chunk
};

}  // namespace ldpm
