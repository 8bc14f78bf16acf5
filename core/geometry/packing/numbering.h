#pragma once

#include "core/geometry/mesostructure.h"

namespace ldpm {

// Puts the nodes of each tet in ascending order, and then the tets.
void sort_tets(Mesostructure& mesh);

// Renumbers the nodes along a Z-order curve, so that neighbours in space are mostly neighbours in memory.
void number_along_curve(Mesostructure& mesh);

}  // namespace ldpm
