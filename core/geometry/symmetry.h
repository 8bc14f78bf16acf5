#pragma once

#include <fmt/core.h>

#include <bit>
#include <vector>

#include "common/input_error.h"
#include "core/base/vec3.h"

namespace ldpm {

// A set of axes, with a bit for each.
using Flips = unsigned;

inline bool has_axis(Flips flips, int axis) { return (flips >> axis & 1) != 0; }

// The middle planes in which a job is its own mirror image. Only the part on their low side is simulated.
struct Symmetry {
  Flips planes = 0;
  Vec3 middle;
  double rounding = 0;  // A point that is nearer to a plane lies in it, mm.

  bool has(int axis) const { return has_axis(planes, axis); }
  // Of the part in the whole.
  int copies() const { return 1 << std::popcount(planes); }

  std::vector<int> axes() const {
    std::vector<int> all;
    for (int axis = 0; axis < 3; ++axis) {
      if (has(axis)) all.push_back(axis);
    }
    return all;
  }

  // What makes each copy from the part. The first is the part itself.
  std::vector<Flips> flips() const {
    std::vector<Flips> all;
    for (Flips some = 0; some <= planes; ++some) {
      if ((some & ~planes) == 0) all.push_back(some);
    }
    return all;
  }

  Vec3 mirrored(Vec3 point, Flips some) const {
    for (int axis = 0; axis < 3; ++axis) {
      if (has_axis(some, axis)) point[axis] = 2 * middle[axis] - point[axis];
    }
    return point;
  }

  // The planes that lie between the point and the part, and those that the point lies in.
  Flips beyond(const Vec3& point) const {
    return where(point, [&](double offset) { return offset > rounding; });
  }
  Flips through(const Vec3& point) const {
    return where(point, [&](double offset) { return std::abs(offset) <= rounding; });
  }

 private:
  template <class Test>
  Flips where(const Vec3& point, const Test& holds) const {
    Flips found = 0;
    for (int axis = 0; axis < 3; ++axis) found |= has(axis) && holds(point[axis] - middle[axis]) ? 1U << axis : 0;
    return found;
  }
};

inline std::string place_words(const Vec3& point) {
  return fmt::format("[{:.5g}, {:.5g}, {:.5g}]", point.x, point.y, point.z);
}

[[noreturn]] inline void refuse_asymmetry(int axis, const std::string& cause) {
  throw InputError::at_key("specimen.symmetry",
                           fmt::format("has \"{}\", but the job is not symmetric that way: {}", "xyz"[axis], cause));
}

// Whether mirroring turns right-handed into left-handed.
inline bool is_odd(Flips flips) { return std::popcount(flips) % 2 == 1; }

// What mirroring does to one of ux, uy, uz, rx, ry and rz.
inline double mirror_sign(int component, Flips flips) {
  return has_axis(flips, component % 3) != (component >= 3 && is_odd(flips)) ? -1 : 1;
}

}  // namespace ldpm
