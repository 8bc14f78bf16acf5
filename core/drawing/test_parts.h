#pragma once

#include "core/drawing/part.h"
#include "core/drawing/stand_in.h"

namespace ldpm {

// Its platens, supports, loads and gauges. Throws InputError.
void draw_test(const TestSpec& test, const StandIn& stand_in, Sketch& sketch);

}  // namespace ldpm
