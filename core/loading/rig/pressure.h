#pragma once

#include <span>

#include "core/loading/specimen/surface_patch.h"

namespace ldpm {

// The nodal forces and moments of a unit pressure on a patch of the surface.
Pattern unit_pressure(const Specimen& specimen, std::span<const FacePiece> patch);

}  // namespace ldpm
