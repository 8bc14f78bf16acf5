#pragma once

#include "core/elements/bars/bar_mesh.h"

namespace ldpm {

// Ties the mesh's last bar, which follows `path`, to the concrete, and finds its anchors and heads. False if it misses
// the concrete.
bool tie_last_bar(const BarPath& path, const TetLocator& concrete, double spacing, BarMesh& mesh);

}  // namespace ldpm
