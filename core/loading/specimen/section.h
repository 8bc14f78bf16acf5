#pragma once

#include <span>

#include "core/geometry/mesostructure.h"

namespace ldpm {

// The area in which the plane at `position` along `axis` cuts the body inside `boundary`, mm².
double section_area(std::span<const Vec3> positions, std::span<const Triangle> boundary, int axis, double position);

// The least section across `axis`, such as a dog-bone's neck or the ligament at a notch. Sections within `margin` of an
// end do not count.
double least_section_area(std::span<const Vec3> positions, std::span<const Triangle> skin, int axis, double margin = 0);

}  // namespace ldpm
