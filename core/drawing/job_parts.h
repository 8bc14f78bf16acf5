#pragma once

#include "core/drawing/part.h"
#include "core/drawing/stand_in.h"

namespace ldpm {

// With the axes, and the parts that are elastic.
void draw_specimen(const CompiledJob& job, const StandIn& stand_in, Sketch& sketch);

void draw_bars(std::span<const BarRow> rows, Sketch& sketch);

// Its platens, supports, loads and gauges. Throws InputError.
void draw_test(const TestSpec& test, const StandIn& stand_in, Sketch& sketch);

// And the interfaces. Throws InputError.
void draw_regions(const LayoutSpec& layout, const StandIn& stand_in, Sketch& sketch);

}  // namespace ldpm
