#pragma once

#include "core/drawing/part.h"
#include "core/drawing/stand_in.h"

namespace ldpm {

// And the interfaces. Throws InputError.
void draw_regions(const LayoutSpec& layout, const StandIn& stand_in, Sketch& sketch);

}  // namespace ldpm
