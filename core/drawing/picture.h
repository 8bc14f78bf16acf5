#pragma once

#include "core/drawing/part.h"

namespace ldpm {

// Seen from the front, the right and above. The group "solids" has its own box in data-box.
std::string to_svg(const Sketch& sketch, const std::string& title);

}  // namespace ldpm
