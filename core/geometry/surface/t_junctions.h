#pragma once

#include "core/geometry/surface/surface.h"

namespace ldpm {

// Exporters close a T-junction with a triangle of no area, leave it open, or strew such triangles along edges. This
// drops the triangles no higher than `tolerance`, and cuts each open edge at the corners that lie that near it. The
// result need not be closed or wound alike.
Surface mend_t_junctions(const Surface& surface, double tolerance);

}  // namespace ldpm
