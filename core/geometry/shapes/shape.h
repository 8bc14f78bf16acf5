#pragma once

#include <variant>
#include <vector>

#include "core/geometry/surface/surface.h"

namespace ldpm {

// A slot. One in the bottom or top face lies across x and runs through y; all others lie across z.
struct Notch {
  enum class Face { kLeft, kRight, kFront, kBack, kBottom, kTop, kAround };
  Face face;
  double depth;     // mm
  double width;     // mm
  double position;  // of its middle, along across_axis(), mm

  int depth_axis() const { return static_cast<int>(face) / 2 % 3; }
  int across_axis() const { return depth_axis() == 2 ? 0 : 2; }
  bool in_high_face() const { return static_cast<int>(face) % 2 == 1; }
};

// From the origin to `size`.
struct Box {
  Vec3 size;  // mm
  std::vector<Notch> notches = {};
};

// Along z from z = 0, with its axis on x = y = 0.
struct Cylinder {
  double diameter;  // mm
  double height;    // mm
  std::vector<Notch> notches = {};
};

// A box whose left and right faces are hollowed by circular arcs at mid-height.
struct Dogbone {
  Vec3 size;           // mm
  double neck_width;   // along x, mm
  double neck_length;  // the chord of the arcs, mm

  double hollow() const { return (size.x - neck_width) / 2; }
  double radius() const { return hollow() / 2 + neck_length * neck_length / (8 * hollow()); }
};

// The half of a disc above z = 0, with its axis on x = z = 0 from y = 0. Its notches are in the flat face.
struct HalfDisc {
  double diameter;   // mm
  double thickness;  // mm
  std::vector<Notch> notches = {};
};

// Any solid, in triangles of any size.
struct Polyhedron {
  Surface surface;
  bool is_from_file = true;
};

using Shape = std::variant<Box, Cylinder, Dogbone, HalfDisc, Polyhedron>;

inline bool is_from_file(const Shape& shape) {
  return std::holds_alternative<Polyhedron>(shape) && std::get<Polyhedron>(shape).is_from_file;
}

struct ShapeMeasures {
  Bounds bounds;
  double volume;       // mm³
  double area;         // mm²
  double edge_length;  // of the sharp edges, roughly, mm
  double least_width;  // mm
  const char* least_width_key;
};

// Throws InputError, with a job key, if the shape is impossible.
ShapeMeasures measures_of(const Shape& shape);

// Whether none of them meets another, or an edge of `specimen`. Only such notches may stand in a built-in shape.
// Throws InputError for one that is impossible.
bool stand_alone(const std::vector<Notch>& notches, const Bounds& specimen);

// The part of `specimen`, the bounds of a shape, that holds the notch.
Bounds slot_of(const Notch& notch, const Bounds& specimen);

}  // namespace ldpm
