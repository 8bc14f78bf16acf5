#pragma once

#include <span>
#include <vector>

#include "core/geometry/surface/solid.h"

namespace ldpm {

// Moves the spheres, apart from the first `fixed`, until they are `gap` apart, at most ζ·d0, and lie wholly inside the
// solid, where they must start. If they jam, returns the spheres that overlap most, in ascending order.
std::vector<std::size_t> push_apart(std::span<Sphere> spheres, std::size_t fixed, const Solid& solid, double min_size,
                                    double gap);

}  // namespace ldpm
