#include "core/geometry/shape.h"

#include <algorithm>
#include <numbers>

namespace ldpm {
namespace {

ShapeMeasures measures(const Box& box, double depth) {
  const auto [x, y, z] = box.size - 2 * Vec3{depth, depth, depth};
  return {x * y * z, 2 * (x * y + y * z + z * x), 4 * (x + y + z), std::min({x, y, z}), "specimen.size"};
}

ShapeMeasures measures(const Cylinder& cylinder, double depth) {
  const double diameter = cylinder.diameter - 2 * depth;
  const double height = cylinder.height - 2 * depth;
  const double rim = std::numbers::pi * diameter;
  const double section = rim * diameter / 4;
  return {section * height, 2 * section + rim * height, 2 * rim, std::min(diameter, height),
          diameter <= height ? "specimen.diameter" : "specimen.height"};
}

}  // namespace

ShapeMeasures measures_of(const Shape& shape) {
  return std::visit([](const auto& solid) { return measures(solid, 0); }, shape);
}

double volume_below(const Shape& shape, double depth) {
  return std::visit([&](const auto& solid) { return measures(solid, depth).volume; }, shape);
}

}  // namespace ldpm
