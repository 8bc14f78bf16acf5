#pragma once

#include <vector>

#include "core/loading/loading.h"
#include "core/mechanics/assembly.h"

// Diagonal matrices, with an entry for each degree of freedom.
namespace ldpm {

std::vector<double> stiffness_diagonal(const Assembly& assembly, std::size_t dofs);

// In t and t·mm².
std::vector<double> true_masses(const Assembly& assembly, std::size_t dofs);

// Hands the entries of slaves to their masters, and gives 1/entry, or 0 for what is held or follows a master.
std::vector<double> inverse_of(std::vector<double> diagonal, const Loading& loading);

}  // namespace ldpm
