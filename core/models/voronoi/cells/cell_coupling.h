#pragma once

#include <vector>

#include "core/geometry/cells/nuclei.h"
#include "core/models/voronoi/cells/cell_model.h"

namespace ldpm {

// An elastic layer between a cell and what holds its face.
struct BoundarySpring {
  Dof held;          // of the Loading
  Pattern cell;      // the cell's motion there, in the unknowns
  double stiffness;  // N/mm
};

// Joins Voronoi cells to a Loading, whose nodes outlast every refinement. A node rides on the cell around it, except in
// the directions in which something holds it; there it pulls on the cell through a spring as stiff as the material
// between the nucleus and the surface.
//
// The unknowns are six for each cell, and then those of platens and elastic parts.
struct CellCoupling {
  std::size_t unknowns = 0;
  std::vector<Pattern> motions;  // each degree of freedom of the Loading, in the unknowns
  std::vector<BoundarySpring> springs;
  std::vector<double> sticking;      // the stiffness of each of the Loading's contacts, N/mm
  std::vector<Dof> strain_unknowns;  // of the model's imposed strains

  void expand(std::span<const double> values, std::span<double> displacements) const;
  // Adds `factor` times forces on the Loading's degrees of freedom to those on the unknowns.
  void add_projected(const Pattern& forces, double factor, std::span<double> sum) const;
};

CellCoupling couple_cells(const CellModel& model, const Nuclei& nuclei);

}  // namespace ldpm
