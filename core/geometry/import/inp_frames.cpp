#include "core/geometry/import/inp_frames.h"

#include <numbers>
#include <utility>

namespace ldpm {
namespace {

// Exact at right angles, so that a face that is turned stays in its plane.
std::pair<double, double> cosine_and_sine(double degrees) {
  const double angle = std::fmod(degrees, 360) * std::numbers::pi / 180;
  if (std::fmod(degrees, 90) == 0) return {std::round(std::cos(angle)), std::round(std::sin(angle))};
  return {std::cos(angle), std::sin(angle)};
}

// Entries that are left out at the end are 0.
std::vector<double> padded_numbers(const InpScanner& scanner, std::size_t count, const char* complaint) {
  std::vector<double> numbers = scanner.numbers();
  if (numbers.size() > count) scanner.refuse(complaint);
  numbers.resize(count);
  return numbers;
}

Vec3 point_at(const std::vector<double>& numbers, std::size_t first) {
  return {numbers[first], numbers[first + 1], numbers[first + 2]};
}

}  // namespace

InpFrame read_system(InpScanner& scanner) {
  constexpr const char* kForm =
      "*System needs its origin and a point on its x axis, and on a second line a point in its xy plane";
  scanner.allow_only({});
  if (!scanner.next_data()) return {};
  const std::vector<double> first = padded_numbers(scanner, 6, kForm);
  const Vec3 origin = point_at(first, 0);
  const bool only_shifts = scanner.fields().size() <= 3;
  Vec3 along_x = point_at(first, 3) - origin;
  Vec3 along_z = unit_vector(2);
  if (scanner.next_data() && !scanner.fields().empty()) {
    const Vec3 in_plane = point_at(padded_numbers(scanner, 3, kForm), 0) - origin;
    along_z = cross(normalized(along_x), normalized(in_plane));
    if (only_shifts || scanner.next_data()) scanner.refuse(kForm);
  } else if (only_shifts) {
    return {origin};
  } else {
    along_x.z = 0;
  }
  if (!(norm(along_x) > 0 && norm(along_z) > 1e-9))
    scanner.refuse("the points of *System give no axes; give three that are not in one line");
  along_x = normalized(along_x);
  along_z = normalized(along_z);
  return {origin, {along_x, cross(along_z, along_x), along_z}};
}

InpFrame read_placement(InpScanner& scanner) {
  constexpr const char* kForm =
      "*Instance needs a translation, and on a second line two points of an axis and an angle in degrees";
  if (!scanner.next_data()) return {};
  InpFrame frame{point_at(padded_numbers(scanner, 3, kForm), 0)};
  if (!scanner.next_data()) return frame;
  if (scanner.fields().size() < 6) scanner.refuse(kForm);
  const std::vector<double> rotation = padded_numbers(scanner, 7, kForm);
  if (scanner.next_data()) scanner.refuse(kForm);
  if (rotation[6] == 0) return frame;
  const Vec3 pivot = point_at(rotation, 0);
  if (point_at(rotation, 3) == pivot) scanner.refuse("the axis of the rotation needs two different points");
  const Vec3 axis = normalized(point_at(rotation, 3) - pivot);
  const std::pair<double, double> angle = cosine_and_sine(rotation[6]);
  // Rodrigues' formula.
  const auto turned = [&](const Vec3& arm) {
    return angle.first * arm + angle.second * cross(axis, arm) + (1 - angle.first) * dot(axis, arm) * axis;
  };
  frame.origin = pivot + turned(frame.origin - pivot);
  for (Vec3& direction : frame.axes) direction = turned(direction);
  return frame;
}

Vec3 from_cylindrical(const Vec3& coordinates) {
  const auto [cosine, sine] = cosine_and_sine(coordinates.y);
  return {coordinates.x * cosine, coordinates.x * sine, coordinates.z};
}

}  // namespace ldpm
