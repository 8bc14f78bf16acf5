#pragma once

#include "core/geometry/tessellation.h"
#include "core/output/deformation.h"
#include "core/output/grid.h"

namespace ldpm {

// Every node as a vertex, with its diameter and its cell's volume.
Patch particles_of(const Mesostructure& mesh, std::span<const Cell> cells);

// Adds their displacement, rotation and stress.
void add_response(Patch& particles, const Lattice& lattice, std::span<const Cell> cells, const Deformation& state);

}  // namespace ldpm
