#pragma once

#include "core/geometry/symmetry.h"
#include "core/mechanics/field_sink.h"

namespace ldpm {

// The patch with its mirror images. A field of three components is a vector, and one of six a stress.
Patch with_mirror_images(const Patch& patch, const Symmetry& symmetry);

}  // namespace ldpm
