#pragma once

#include <memory>

#include "core/geometry/surface/indexed_surface.h"

namespace ldpm {

// A rigid body that strikes the specimen, or that the specimen strikes. Lengths are in mm.
struct Striker {
  enum class Nose { kFlat, kRound, kOgive };
  static constexpr double kUsualOgive = 1.66;  // its length in diameters, for an arc of three

  Nose nose = Nose::kFlat;
  double diameter = 0;
  double length = 0;       // with the nose
  double nose_length = 0;  // of an ogive
  Vec3 tip;
  Vec3 direction{0, 0, -1};
  std::shared_ptr<const IndexedSurface> surface;  // in place of the nose and the sizes

  double mass = 0;     // t; 0 for a wall, which stays where it is
  double inertia = 0;  // about every axis, t·mm²; 0 if guides keep it on its line
  double speed = 0;    // at the start, mm/s
  double friction = 0.3;
  bool falls = false;  // under its own weight, along −z
  std::size_t body = 0;

  // From its surface to a point, with it where it starts; negative inside. It may be too small beyond `reach`.
  double distance_to(const Vec3& point, double reach) const;
  Vec3 normal_at(const Vec3& point, double reach) const;
  Vec3 centre() const;
};

}  // namespace ldpm
