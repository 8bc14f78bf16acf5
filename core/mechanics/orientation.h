#pragma once

#include "core/mechanics/motion.h"

namespace ldpm {

// A finite rotation, as a unit quaternion. A node's three angles hold it as 4·tan(φ/4) along its axis, which is φ for
// small ones and needs no trigonometry.
struct Orientation {
  Vec3 axis;  // times sin(φ/2)
  double cosine = 1;

  static Orientation of(const Vec3& angles) {
    const double squared = dot(angles, angles);
    return {8 / (16 + squared) * angles, (16 - squared) / (16 + squared)};
  }
  // Of the shorter way round.
  Vec3 angles() const { return std::copysign(4.0, cosine) / (1 + std::abs(cosine)) * axis; }
  Orientation inverse() const { return {-1 * axis, cosine}; }
  // `first`, and then this.
  Orientation after(const Orientation& first) const {
    return {cosine * first.axis + first.cosine * axis + cross(axis, first.axis),
            cosine * first.cosine - dot(axis, first.axis)};
  }
  Vec3 turned(const Vec3& vector) const { return vector + 2 * cross(axis, cross(axis, vector) + cosine * vector); }
};

inline Orientation halfway(const Orientation& a, const Orientation& b) {
  const double sign = std::copysign(1.0, dot(a.axis, b.axis) + a.cosine * b.cosine);
  const Orientation sum{a.axis + sign * b.axis, a.cosine + sign * b.cosine};
  const double size = std::sqrt(dot(sum.axis, sum.axis) + sum.cosine * sum.cosine);
  return {sum.axis / size, sum.cosine / size};
}

// The small motions that two nodes have in the frame that turns with them. `line` leads from the first to the second.
inline std::array<Motion, 2> corotated(const Motion& from, const Motion& to, const Vec3& line) {
  const Orientation first = Orientation::of(from.turn);
  const Orientation back = halfway(first, Orientation::of(to.turn)).inverse();
  const Vec3 half_twist = back.after(first).angles();
  return {Motion({}, half_twist), Motion(back.turned(line + to.shift - from.shift) - line, -1 * half_twist)};
}

}  // namespace ldpm
