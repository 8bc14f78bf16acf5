#pragma once

#include <optional>
#include <vector>

#include "core/mechanics/energies.h"
#include "core/models/voronoi/cells/cell_friction.h"
#include "core/models/voronoi/cells/cell_stiffness.h"
#include "core/models/voronoi/cells/damage_law.h"

namespace ldpm {

struct CellState {
  std::vector<double> motion;  // of the unknowns
  std::vector<ContactHistory> history;
  std::vector<Slip> slips;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(motion, history, slips);
  }
};

// What the actuators ask for at one point of the loading.
struct BoundaryConditions {
  struct Setting {
    const Pattern* pattern;
    double value;
  };
  std::vector<Setting> loads;
  std::vector<Setting> positions;
  // The first of `positions` gives way, so that this gauge reads its value.
  std::optional<Setting> gauge;
};

// What decides the iteration's path, so that a resumed run can take the same one.
struct IterationMemory {
  std::vector<ContactTangent> tangents;
  std::uint64_t iterations = 0;
  std::uint64_t factorisations = 0;
  std::uint64_t factorised_at = 0;  // in iterations

  template <class Archive>
  void serialize(Archive& archive) {
    archive(tangents, iterations, factorisations, factorised_at);
  }
};

// Finds the equilibrium of one tessellation. An old factorisation serves until about as much time has gone into
// iterating with it as a new one would take; that is reckoned in iterations, so that results do not depend on a clock.
class Equilibrium {
 public:
  Equilibrium(const CellModel& model, const Nuclei& nuclei, IterationMemory& memory);

  const VoronoiCells& cells() const { return cells_; }
  const ContactMaterials& materials() const { return materials_; }
  std::size_t unknowns() const { return coupling_.unknowns; }

  // The motion under `conditions` if no more damage or slip occurs.
  std::vector<double> linear_response(const BoundaryConditions& conditions, CellState state);
  // Empty if the iteration fails. The residual is judged against `energy`, or the stored energy if that is more.
  std::optional<CellState> solve(const BoundaryConditions& conditions, const CellState& before,
                                 std::vector<double> guess, double energy, int most_iterations);

  // The displacements of the Loading, and the internal forces on it.
  void read(const BoundaryConditions& conditions, const CellState& state, std::span<double> displacements,
            std::span<double> forces) const;
  StrainEnergy stored_energy(const CellState& state) const;
  StrainEnergy dissipation(const CellState& before, const CellState& after) const;
  double friction_work(const CellState& before, const CellState& after) const;
  // The largest E·ε/σ0.
  double overstrain(std::span<const double> motion) const;

 private:
  void factorise(const BoundaryConditions& conditions, std::vector<ContactTangent> tangents);
  void prepare(const BoundaryConditions& conditions);
  std::vector<ContactTangent> tangents_at(const CellState& before, const CellState& state) const;
  void impose(const BoundaryConditions& conditions, std::vector<double>& motion) const;
  void follow_gauge(const BoundaryConditions& conditions, std::vector<double>& motion) const;
  void damage(const CellState& before, CellState& state) const;
  void slip(const CellState& before, CellState& state) const;
  std::vector<double> displacements_of(const CellState& state) const;
  std::vector<double> residual(const BoundaryConditions& conditions, const CellState& state) const;
  Dof unknown_of(const BoundaryConditions::Setting& position) const;

  const CellModel& model_;
  const VoronoiCells cells_;
  const CellCoupling coupling_;
  const ContactMaterials materials_;
  const CellFriction friction_;
  IterationMemory& memory_;
  CellStiffness stiffness_;
  std::optional<std::vector<Dof>> held_;        // in the present factorisation
  std::vector<std::vector<double>> responses_;  // to each of them
};

}  // namespace ldpm
