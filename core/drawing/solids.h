#pragma once

#include "core/drawing/triangles.h"

// The simple solids that a drawing is made of. Directions are unit vectors.
namespace ldpm {

Triangles rod(const Vec3& from, const Vec3& to, double radius, int sides = 8);
Triangles ball(const Vec3& centre, double radius);
Triangles cuboid(const Bounds& box);
Triangles cone(const Vec3& tip, const Vec3& direction, double length);
Triangles arrow(const Vec3& tip, const Vec3& direction, double length);

// Most of a circle, with a head that shows a positive turn about `axis`.
Triangles turning_arrow(const Vec3& centre, const Vec3& axis, double radius);

// A layer that lies on a part of a surface.
Triangles pad(const Triangles& patch, double thickness);

}  // namespace ldpm
