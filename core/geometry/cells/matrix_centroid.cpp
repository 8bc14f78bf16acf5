#include "core/geometry/cells/matrix_centroid.h"

#include <algorithm>

namespace ldpm {
namespace {

constexpr double kLeastRemainder = 0.05;  // of the area or volume
constexpr double kLeastWeight = 0.02;     // of any corner in the result

// The area or volume of a sector, and its first moment about its corner.
struct Sector {
  double size;
  Vec3 moment;
};

double angle_between(const Vec3& a, const Vec3& b) { return std::atan2(norm(cross(a, b)), dot(a, b)); }

Sector circular_sector(double radius, const Vec3& a, const Vec3& b) {
  const double angle = angle_between(a, b);
  return {angle * radius * radius / 2, 2 * std::pow(radius, 3) * std::sin(angle / 2) / 3 * normalized(a + b)};
}

Sector spherical_sector(double radius, const Vec3& a, const Vec3& b, const Vec3& c) {
  const double triple = dot(a, cross(b, c));
  const double solid_angle = 2 * std::atan2(std::abs(triple), 1 + dot(a, b) + dot(b, c) + dot(c, a));
  // The curved face of the sector balances its three flat ones.
  const auto side = [](const Vec3& from, const Vec3& to) {
    return angle_between(from, to) * normalized(cross(from, to));
  };
  const double cube = radius * radius * radius;
  return {solid_angle * cube / 3, std::copysign(cube * radius / 8, triple) * (side(a, b) + side(b, c) + side(c, a))};
}

// `gradient_of(k)` is that of corner k's barycentric coordinate.
template <std::size_t N, class SectorOf, class GradientOf>
Vec3 centroid_without_sectors(const std::array<Sphere, N>& corners, double size, const SectorOf& sector_of,
                              const GradientOf& gradient_of) {
  Vec3 middle;
  for (const Sphere& corner : corners) middle += corner.centre / N;
  double remainder = size;
  Vec3 moment;
  for (std::size_t k = 0; k < N; ++k) {
    if (corners[k].radius == 0) continue;
    const Sector sector = sector_of(k);
    remainder -= sector.size;
    moment -= sector.moment + sector.size * (corners[k].centre - middle);
  }
  const Vec3 shift = moment / std::max(remainder, kLeastRemainder * size);
  double share = 1;
  for (std::size_t k = 0; k < N; ++k) {
    const double loss = -dot(gradient_of(k), shift);
    if (loss > 0) share = std::min(share, (1.0 / N - kLeastWeight) / loss);
  }
  return middle + share * shift;
}

}  // namespace

Vec3 matrix_centroid(const std::array<Sphere, 3>& corners) {
  const auto side = [&](std::size_t k, std::size_t step) { return corners[(k + step) % 3].centre - corners[k].centre; };
  const Vec3 normal = cross(side(0, 1), side(0, 2));
  return centroid_without_sectors(
      corners, norm(normal) / 2,
      [&](std::size_t k) { return circular_sector(corners[k].radius, normalized(side(k, 1)), normalized(side(k, 2))); },
      [&](std::size_t k) { return cross(normal, side(k, 2) - side(k, 1)) / dot(normal, normal); });
}

Vec3 matrix_centroid(const std::array<Sphere, 4>& corners) {
  const auto side = [&](std::size_t k, std::size_t step) { return corners[(k + step) % 4].centre - corners[k].centre; };
  return centroid_without_sectors(
      corners, std::abs(dot(side(0, 1), cross(side(0, 2), side(0, 3)))) / 6,
      [&](std::size_t k) {
        return spherical_sector(corners[k].radius, normalized(side(k, 1)), normalized(side(k, 2)),
                                normalized(side(k, 3)));
      },
      [&](std::size_t k) {
        const Vec3 normal = cross(side(k, 2) - side(k, 1), side(k, 3) - side(k, 1));
        return normal / -dot(normal, side(k, 1));
      });
}

}  // namespace ldpm
