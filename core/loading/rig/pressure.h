#pragma once

#include <span>

#include "core/loading/specimen/specimen.h"

namespace ldpm {

// The nodal forces and moments of a unit pressure on some faces of the surface.
Pattern unit_pressure(const Specimen& specimen, std::span<const Triangle> faces);

}  // namespace ldpm
