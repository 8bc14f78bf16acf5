#pragma once

#include "core/base/key.h"
#include "core/geometry/shapes/shape.h"
#include "core/geometry/symmetry.h"
#include "core/geometry/tube.h"

// Solids in flat triangles, and what can be cut from them.
namespace ldpm {

// The two axes across this one, in the order of x, y and z.
inline std::array<int, 2> axes_across(int axis) { return {axis == 0 ? 1 : 0, axis == 2 ? 1 : 2}; }

// `outline` has the section's corners as x and y. Throws InputError, at `key`, unless it is a simple polygon.
Surface extrusion_of(std::vector<Vec3> outline, int axis, double length, const Key& key);

Surface box_surface(const Bounds& box);
// Its polygons have the areas of the circles.
Surface tube_surface(const Tube& tube);

// Cuts pieces out of a shape. Each cut throws InputError, at its key, unless it leaves one sound body.
class Carver {
 public:
  explicit Carver(const Shape& blank);

  void cut(Bounds box, const Key& key);
  void cut(Tube tube, const Key& key);
  void cut(const Notch& notch, const Key& key);
  // Leaves the low side of each plane. Throws InputError if the shape is not symmetric.
  void halve(const Symmetry& symmetry, const Key& key);

  Polyhedron shape() const { return {surface_, /*is_from_file=*/false}; }

 private:
  void remove(const Surface& cutter, const Key& key);

  Bounds bounds_;  // of the blank
  double size_;
  Surface surface_;
};

}  // namespace ldpm
