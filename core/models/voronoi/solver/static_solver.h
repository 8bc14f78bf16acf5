#pragma once

#include <memory>

#include "core/models/voronoi/solver/equilibrium.h"
#include "core/models/voronoi/solver/step_control.h"

namespace ldpm {

// Follows the Voronoi model from equilibrium to equilibrium, and refines its cells on the way.
class StaticSolver final : public Solver {
 public:
  StaticSolver(const CellModel& model, TestState& test);

  void begin_stage() override;
  // One try at a step, which fails if the step has to be cut, or the cells refined. Each that succeeds ends a row.
  std::optional<Increment> advance() override;
  void complete(Row& row) override;
  std::span<const double> channel(GaugeChannel wanted) const override;

  const Nuclei& nuclei() const { return nuclei_; }
  const VoronoiCells& cells() const { return equilibrium_->cells(); }
  const CellState& state() const { return state_; }
  std::size_t unknowns() const { return equilibrium_->unknowns(); }

  void transfer(StateArchive& archive) override;
  void keep_peak() override { peak_ = {nuclei_, state_}; }
  void write_fields(FieldSink& sink) override;
  Summary figures() const override;
  Notices notices() const override;

 private:
  // What the curve has done so far.
  struct Path {
    double load_rate = 0;      // over the last step, per fraction of the stage
    bool is_straight = false;  // No corner of the history and no refinement lies between that step and the next.
    double peak_load = 0;
    double peak_energy = 0;
    std::uint64_t jumps = 0;
    double first_jump = 0;  // its displacement

    template <class Archive>
    void serialize(Archive& archive) {
      archive(load_rate, is_straight, peak_load, peak_energy, jumps, first_jump);
    }
  };

  const Stage& stage() const { return model_.loading.stages[clock_.stage]; }
  double next_corner() const;
  BoundaryConditions conditions_at(double fraction) const;
  std::vector<double> guess_at(double fraction);
  bool refine_for(const CellState& state);
  void cut_step(double taken);
  void measure(const CellState& state, double fraction, Actuators& actuators);
  double load_in(const CellState& state, double fraction);
  void accept(CellState state, double fraction);
  void count_cells();

  const CellModel& model_;
  const Clock& clock_;
  Actuators& actuators_;
  const Row& row_;
  Nuclei nuclei_;
  IterationMemory memory_;
  std::unique_ptr<Equilibrium> equilibrium_;
  CellState state_;
  std::vector<double> rate_;  // of the motion, per fraction of the stage; empty if not known
  StepControl step_control_;
  std::vector<double> displacements_;
  std::vector<double> residuals_;
  double gauge_start_ = 0;
  Path path_;
  StrainEnergy dissipated_;
  double friction_work_ = 0;
  double remeshing_work_ = 0;
  std::array<double, kCellCounts> counts_{};
  std::pair<Nuclei, CellState> peak_;
};

}  // namespace ldpm
