#pragma once

#include "core/elements/bars/bar_mesh.h"

namespace ldpm {

// Ties the mesh's last bar, which follows `path`, to the concrete, and finds its anchors. False if it misses the
// concrete.
bool tie_last_bar(const BarPath& path, const TetLocator& concrete, BarMesh& mesh);

}  // namespace ldpm
