#pragma once

#include <functional>

#include "core/geometry/surface/surface.h"

// Loose triangles, and the ways in which a drawing cuts them.
namespace ldpm {

using Corners = std::array<Vec3, 3>;
using Triangles = std::vector<Corners>;
using Line = std::array<Vec3, 2>;

inline Vec3 area_vector(const Corners& corners) { return cross(corners[1] - corners[0], corners[2] - corners[0]) / 2; }
inline Vec3 centroid_of(const Corners& corners) { return (corners[0] + corners[1] + corners[2]) / 3; }

Triangles triangles_of(const Surface& surface);
Surface surface_from(const Triangles& triangles);
void add(const Triangles& more, Triangles& triangles);

// The same surface with no side longer than `side`, or as near to that as `most` triangles come.
Triangles subdivided(const Triangles& triangles, double side, std::size_t most);

// A likeness in at most `most` triangles.
Triangles simplified(const Triangles& triangles, std::size_t most);

// The part where `holds`. It is exact for a half-space; any other border must be smooth across a triangle.
Triangles kept_where(const Triangles& triangles, const std::function<bool(const Vec3&)>& holds);
Triangles kept_inside(Triangles triangles, const Bounds& box);
Triangles kept_outside(Triangles triangles, const Bounds& box);

// Where the surface bends sharply.
std::vector<Line> sharp_edges(const Surface& surface);

struct Site {
  Vec3 point;
  Vec3 normal;
};

// The point of the triangles that is nearest to `point`.
Site nearest_site(const Triangles& triangles, const Vec3& point);

// Up to `most` places on them, at least `spacing` apart.
std::vector<Site> spread_over(const Triangles& triangles, double spacing, std::size_t most);

}  // namespace ldpm
