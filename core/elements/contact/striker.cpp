#include "core/elements/contact/striker.h"

#include <algorithm>

namespace ldpm {

// A round nose is an ogive that is one radius long.
double Striker::distance_to(const Vec3& point, double reach) const {
  if (surface) {
    if (const double to_box = ldpm::distance_to(surface->bounds(), point); to_box > reach) return to_box;
    const bool is_inside = surface->encloses(point);
    const Vec3 size = surface->bounds().high - surface->bounds().low;
    double search = reach;
    while (is_inside && search < norm(size) && surface->distance_to(point, search) >= search) search *= 2;
    return (is_inside ? -1 : 1) * surface->distance_to(point, search);
  }
  const double behind = dot(tip - point, direction);
  if (behind < -reach) return -behind;
  const double radius = diameter / 2;
  const double aside = norm(cross(point - tip, direction));
  const double taper = nose == Nose::kOgive ? nose_length : radius;
  if (nose == Nose::kFlat || behind > taper) return std::max({aside - radius, -behind, behind - length});
  const double arc = (radius * radius + taper * taper) / (2 * radius);
  return std::max(-behind, norm({aside + arc - radius, taper - behind, 0}) - arc);
}

Vec3 Striker::normal_at(const Vec3& point, double reach) const {
  const double step = 1e-4 * reach;
  Vec3 slope;
  for (int axis = 0; axis < 3; ++axis)
    slope[axis] =
        distance_to(point + step * unit_vector(axis), reach) - distance_to(point - step * unit_vector(axis), reach);
  return norm(slope) > 0 ? normalized(slope) : direction;
}

Vec3 Striker::centre() const {
  return surface ? (surface->bounds().low + surface->bounds().high) / 2 : tip - length / 2 * direction;
}

}  // namespace ldpm
