#pragma once

#include "core/drawing/part.h"
#include "core/drawing/stand_in.h"

namespace ldpm {

// And the interfaces. Throws InputError.
void draw_regions(const v1::JobSpec& resolved, const std::filesystem::path& inputs, const StandIn& stand_in,
                  Sketch& sketch);

}  // namespace ldpm
