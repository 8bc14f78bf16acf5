#pragma once

#include <vector>

#include "core/solvers/structure.h"

// Diagonal masses, one for each degree of freedom, in t and t·mm².
namespace ldpm {

// In proportion to the diagonal of the stiffness, so that no small cell sets the time step. Those of the
// lattice add up to its true mass.
std::vector<double> scaled_masses(const Model& model);

// Those of the cells (Cusatis et al. 2011, Eq. 31), and a quarter of each elastic tet.
std::vector<double> true_masses(const Model& model);

// Hands the masses of slaves to their masters, and gives 1/mass, or 0 for what is held or follows a master.
std::vector<double> inverse_masses(std::vector<double> masses, const Loading& loading);

}  // namespace ldpm
