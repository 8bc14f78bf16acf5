#pragma once

#include <span>

#include "core/loading/rig/platens.h"
#include "core/loading/specimen/surface_patch.h"

namespace ldpm {

// The pieces of the surface that a platen which travels along `axis` lies on. Throws InputError if there are none.
std::vector<CellPiece> seat_of(const PlatenSpec& given, int axis, const Specimen& specimen);

// Where an even pressure on them acts.
Vec3 middle_of(std::span<const CellPiece> seat, int axis);

// The platen is taken to fit the surface, so every point starts closed and without force.
Bearing bearing_on(std::span<const CellPiece> seat, const Platen& platen, const PlatenSpec& given,
                   const Specimen& specimen);

// The concrete has no hole for the head, which pushes the cells in front of it and leaves those behind.
Bearing bearing_under(const BarMesh::Head& head, const Specimen& specimen);

}  // namespace ldpm
