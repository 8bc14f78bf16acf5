#pragma once

#include "core/geometry/cells/nuclei.h"
#include "core/laws/confinement_shear/confinement_shear.h"
#include "core/solvers/model.h"

namespace ldpm {

// Its cells change as it runs, so they are the solver's state.
struct VoronoiLattice {
  VoronoiDomain domain;
  NucleusSpacing spacing;
  double threshold;  // γ
  std::uint64_t seed;
  std::vector<ConfinementShearParameters> laws;  // for each material
  bool elastic;
  Nuclei first_nuclei;
};

// What the solver counts, for the curve.
inline constexpr GaugeChannel kCellCountChannel{"cell counts"};
enum CellCount : std::uint32_t { kDegreesOfFreedom, kRefinements, kCellCounts };

// Its mesh only carries the loading to the cells.
struct CellModel final : Model {
  VoronoiLattice voronoi;

  std::unique_ptr<Solver> make_solver(TestState& test) const override;
  std::uint64_t layout_hash() const override { return voronoi.first_nuclei.points.size(); }
};

}  // namespace ldpm
