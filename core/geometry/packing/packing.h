#pragma once

#include <optional>
#include <span>

#include "core/geometry/packing/grading.h"
#include "core/geometry/surface/surface.h"

namespace ldpm {

// Places the particles wholly inside the surface, in the order given (Cusatis et al. 2011, section 2.2). The result has
// no tets yet; its nodes are the surface's vertices and then the particles. Empty if they do not fit.
// `clearance`, at most 1, scales the room that is kept free: the gaps, and the spheres round the surface nodes.
std::optional<Mesostructure> pack(const Surface& surface, std::span<const double> diameters, double min_size,
                                  Random& random, double clearance = 1, const PackingRules& rules = {});

}  // namespace ldpm
