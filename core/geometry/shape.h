#pragma once

#include <variant>

#include "core/geometry/vec3.h"

namespace ldpm {

// From the origin to `size`.
struct Box {
  Vec3 size;  // mm
};

// Along z from z = 0, with its axis on x = y = 0.
struct Cylinder {
  double diameter;  // mm
  double height;    // mm
};

using Shape = std::variant<Box, Cylinder>;

struct ShapeMeasures {
  double volume;       // mm³
  double area;         // mm²
  double edge_length;  // of all sharp edges, mm
  double least_width;  // mm
  const char* least_width_key;
};

ShapeMeasures measures_of(const Shape& shape);

// The volume that is left when a layer of `depth` mm, less than half the least width, is taken off all round.
double volume_below(const Shape& shape, double depth);

}  // namespace ldpm
