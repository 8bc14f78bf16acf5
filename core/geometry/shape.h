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

}  // namespace ldpm
