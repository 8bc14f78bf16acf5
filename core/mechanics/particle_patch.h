#pragma once

#include "core/base/tensor.h"
#include "core/geometry/cells/tessellation.h"
#include "core/mechanics/field_sink.h"

namespace ldpm {

// Every node as a vertex, with its diameter and its cell's volume.
Patch particles_of(const Mesostructure& mesh, std::span<const Cell> cells);

// Adds their displacement, rotation and stress.
void add_response(Patch& particles, std::span<const double> motions, std::span<const SymmetricTensor> stresses);

}  // namespace ldpm
