#pragma once

#include "common/results/notices.h"
#include "core/geometry/mesostructure.h"
#include "core/geometry/symmetry.h"

namespace ldpm {

// A warning if the main crack of the part runs along a plane of symmetry, and so stands for two.
Notices mirrored_crack_doubts(const Mesostructure& part, const Symmetry& symmetry,
                              std::span<const double> displacements);

}  // namespace ldpm
