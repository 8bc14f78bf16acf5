#pragma once

#include "core/geometry/mesostructure.h"

namespace ldpm {

// Renumbers the nodes along a Z-order curve, so that neighbours in space are mostly neighbours in memory.
void number_along_curve(Mesostructure& mesh);

}  // namespace ldpm
