#pragma once

#include <cmath>

namespace ldpm {

// A point or direction. It keeps Eigen, which is slow to compile, out of our headers.
struct Vec3 {
  double x = 0;
  double y = 0;
  double z = 0;

  double& operator[](int axis) { return axis == 0 ? x : axis == 1 ? y : z; }
  double operator[](int axis) const { return axis == 0 ? x : axis == 1 ? y : z; }
  bool operator==(const Vec3&) const = default;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(x, y, z);
  }
};

inline Vec3 operator+(const Vec3& a, const Vec3& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline Vec3 operator-(const Vec3& a, const Vec3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
inline Vec3 operator*(double factor, const Vec3& a) { return {factor * a.x, factor * a.y, factor * a.z}; }
inline Vec3 operator/(const Vec3& a, double divisor) { return {a.x / divisor, a.y / divisor, a.z / divisor}; }
inline Vec3& operator+=(Vec3& a, const Vec3& b) { return a = a + b; }
inline Vec3& operator-=(Vec3& a, const Vec3& b) { return a = a - b; }

inline double dot(const Vec3& a, const Vec3& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
inline double norm(const Vec3& a) { return std::sqrt(dot(a, a)); }
inline Vec3 normalized(const Vec3& a) { return a / norm(a); }

// Some unit vector across this one.
inline Vec3 across(const Vec3& unit) {
  return normalized(cross(unit, std::abs(unit.z) < 0.9 ? Vec3{0, 0, 1} : Vec3{1, 0, 0}));
}

// The axis along which most of the vector lies; the first if there are several.
inline int main_axis(const Vec3& a) {
  const int axis = std::abs(a.y) > std::abs(a.x) ? 1 : 0;
  return std::abs(a.z) > std::abs(a[axis]) ? 2 : axis;
}

inline Vec3 unit_vector(int axis) {
  Vec3 direction;
  direction[axis] = 1;
  return direction;
}

}  // namespace ldpm
