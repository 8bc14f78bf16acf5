#pragma once

#include <numbers>

#include "core/geometry/shapes/shape.h"

namespace ldpm {

inline constexpr double kTurn = 2 * std::numbers::pi;

// A plane normal to `axis`, or a circular wall along it. Its edges say which parts of it belong to the shape.
struct Sheet {
  int axis;
  Vec3 origin;
  double radius = 0;  // 0 for a plane

  bool operator==(const Sheet&) const = default;
  bool is_plane() const { return radius == 0; }

  // To and from the sheet laid flat. A wall unrolls to (arc length, place along the axis).
  Vec3 flat(const Vec3& point) const;
  Vec3 point_at(const Vec3& flat) const;
};

// A sharp edge between two sheets.
struct OutlineEdge {
  Vec3 from;
  Vec3 to;
  std::array<Sheet, 2> sheets;

  // An arc runs anticlockwise about the first sheet's axis. It is a whole circle if its ends are the same.
  bool is_arc() const { return !sheets[0].is_plane() && sheets[0].axis == sheets[1].axis; }
};

// Edges that meet have exactly the same end.
using Outline = std::vector<OutlineEdge>;

Outline outline_of(const Box& box);
Outline outline_of(const Cylinder& cylinder);
Outline outline_of(const Dogbone& bone);
Outline outline_of(const HalfDisc& disc);

}  // namespace ldpm
