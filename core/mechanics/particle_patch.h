#pragma once

#include "core/geometry/cells/tessellation.h"
#include "core/output/deformation.h"
#include "core/mechanics/field_sink.h"

namespace ldpm {

// Every node as a vertex, with its diameter and its cell's volume.
Patch particles_of(const Mesostructure& mesh, std::span<const Cell> cells);

// Six numbers a cell, as in a SymmetricTensor.
std::vector<float> cell_stresses(const Lattice& lattice, std::span<const Cell> cells, const Deformation& state);

// Adds their displacement, rotation and stress.
void add_response(Patch& particles, std::span<const double> motions, std::vector<float> stresses);

}  // namespace ldpm
