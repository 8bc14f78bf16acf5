#pragma once

#include <vector>

#include "core/solver/model.h"

// Diagonal masses, one for each degree of freedom, in t and t·mm².
namespace ldpm {

// In proportion to the diagonal of the stiffness, so that no small cell sets the time step. They add up to the
// specimen's true mass.
std::vector<double> scaled_masses(const Lattice& lattice, const Material& material);

// Those of the cells (Cusatis et al. 2011, Eq. 31).
std::vector<double> true_masses(const Mesostructure& mesh, double density);

// Hands the masses of slaves to their masters, and gives 1/mass, or 0 for what is held or follows a master.
std::vector<double> inverse_masses(std::vector<double> masses, const Loading& loading);

}  // namespace ldpm
