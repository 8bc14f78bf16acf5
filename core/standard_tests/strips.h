#pragma once

#include "core/standard_tests/test_builder.h"

// Narrow platens. Lengths are in mm.
namespace ldpm {

// A least width is raised by this factor before it is printed to three digits, so that the printed one passes.
inline constexpr double kPrintedUp = 1.01;

// A job may ask for half of it.
double least_default_strip_width(const Specimen& specimen);

// The job's, or else `usual` if the strip bears or the mesh is fine enough for it.
double strip_width(const TestSpec& test, const Specimen& specimen, double usual);
// The same, where a fifth of the depth is usual.
double beam_strip_width(const TestBuilder& builder);
double support_width(const TestBuilder& builder);

// Of the load in the middle of a beam. It is a roller, unless the strip is tied or the beam has bars.
double loading_strip_width(const TestBuilder& builder);

// A strip across the top or bottom of a beam, at `offset` from its middle.
PlatenSpec& add_strip(TestBuilder& builder, const char* name, double offset, Face face, double width);
// One that is free to roll along the beam, and to turn.
PlatenSpec& add_roller(TestBuilder& builder, const char* name, double offset, Face face = Face::kBottom);

// A strip that runs `along` an axis, on the side that faces `outward`. That side is flat if `diameter` is 0.
PlatenSpec& add_rim_strip(TestBuilder& builder, const char* name, int along, const Vec3& outward, double width,
                          double diameter);

}  // namespace ldpm
