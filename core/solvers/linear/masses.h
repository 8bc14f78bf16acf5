#pragma once

#include <vector>

#include "core/loading/loading.h"
#include "core/mechanics/assembly.h"

// Diagonal masses, one for each degree of freedom, in t and t·mm².
namespace ldpm {

// In proportion to the diagonal of the stiffness, so that no small cell sets the time step. Those of the first
// element add up to its true mass.
std::vector<double> scaled_masses(const Assembly& assembly, std::size_t dofs);

std::vector<double> true_masses(const Assembly& assembly, std::size_t dofs);

// Hands the masses of slaves to their masters, and gives 1/mass, or 0 for what is held or follows a master.
std::vector<double> inverse_masses(std::vector<double> masses, const Loading& loading);

}  // namespace ldpm
