#pragma once

#include "core/base/vec3.h"

namespace ldpm {

// A cylinder, or a ring if it has an inner diameter. Lengths are in mm.
struct Tube {
  Vec3 from, to;
  double diameter = 0;
  double inner_diameter = 0;

  Vec3 axis() const { return normalized(to - from); }
  double length() const { return norm(to - from); }
  double radius_at(const Vec3& point) const { return norm(cross(point - from, axis())); }

  bool contains(const Vec3& point, double axial_slack = 0, double radial_slack = 0) const {
    const double along = dot(point - from, axis());
    const double radius = radius_at(point);
    return along >= -axial_slack && along <= length() + axial_slack && radius >= inner_diameter / 2 - radial_slack &&
           radius <= diameter / 2 + radial_slack;
  }
};

}  // namespace ldpm
