#pragma once

#include "core/loading/standard_tests/test_builder.h"

// Narrow platens. Lengths are in mm.
namespace ldpm {

// The job's, or else `usual` if the mesh is fine enough for it.
double strip_width(const v1::Test& test, const Specimen& specimen, double usual);

// A strip across the top or bottom of a beam, at `offset` from its middle.
v1::Platen& add_strip(TestBuilder& builder, const char* name, double offset, Face face);

// A strip that runs `along` an axis, on the side that faces `outward`. That side is flat if `diameter` is 0.
void add_rim_strip(TestBuilder& builder, const char* name, int along, const Vec3& outward, double width,
                   double diameter);

}  // namespace ldpm
