#include "core/geometry/shapes/shape.h"
#include "common/invariant.h"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "common/input_error.h"

namespace ldpm {
namespace {

constexpr double kPi = std::numbers::pi;
constexpr double kLeastFeature = 1e-4;  // over the specimen's extent; anything thinner is lost in the meshing

bool touch(const Bounds& a, const Bounds& b, double margin) {
  return std::ranges::all_of(std::array{0, 1, 2}, [&](int axis) {
    return a.low[axis] < b.high[axis] + margin && b.low[axis] < a.high[axis] + margin;
  });
}

// The part of a circle within `depth` of a tangent.
double segment_area(double radius, double depth) {
  const double angle = 2 * std::acos(std::clamp(1 - depth / radius, -1.0, 1.0));
  return radius * radius * (angle - std::sin(angle)) / 2;
}

void cut(ShapeMeasures& measures, const Notch& notch, double volume) {
  measures.volume -= volume;
  measures.area += 2 * volume / notch.width;
  measures.edge_length += 4 * (notch.depth + volume / (notch.width * notch.depth));
}

ShapeMeasures measures(const Box& box) {
  const auto [x, y, z] = box.size;
  ShapeMeasures result{{{}, box.size},  x * y * z,           2 * (x * y + y * z + z * x),
                       4 * (x + y + z), std::min({x, y, z}), "specimen.size"};
  LDPM_ASSERT(stand_alone(box.notches, result.bounds));
  for (const Notch& notch : box.notches) {
    cut(result, notch, notch.depth * notch.width * box.size[3 - notch.depth_axis() - notch.across_axis()]);
  }
  return result;
}

double volume_of(const Notch& notch, double radius) {
  if (notch.face == Notch::Face::kAround) return kPi * notch.depth * (2 * radius - notch.depth) * notch.width;
  if (notch.depth_axis() != 2) return segment_area(radius, notch.depth) * notch.width;
  const double start = radius + notch.position - notch.width / 2;
  return (segment_area(radius, start + notch.width) - segment_area(radius, start)) * notch.depth;
}

ShapeMeasures measures(const Cylinder& cylinder) {
  const auto& [diameter, height, notches] = cylinder;
  const double radius = diameter / 2;
  const double rim = kPi * diameter;
  ShapeMeasures result{{{-radius, -radius, 0}, {radius, radius, height}},
                       rim * radius / 2 * height,
                       rim * (radius + height),
                       2 * rim,
                       std::min(diameter, height),
                       diameter <= height ? "specimen.diameter" : "specimen.height"};
  LDPM_ASSERT(stand_alone(notches, result.bounds));
  for (const Notch& notch : notches) cut(result, notch, volume_of(notch, radius));
  return result;
}

ShapeMeasures measures(const Dogbone& bone) {
  const auto& [size, neck_width, neck_length] = bone;
  if (neck_width > (1 - kLeastFeature) * size.x) {
    throw InputError::at_key("specimen.neck_width", fmt::format("must be below the width in x, {:g} mm", size.x));
  }
  if (neck_length < 2 * bone.hollow() * (1 - 1e-12) || neck_length > (1 - kLeastFeature) * size.z) {
    throw InputError::at_key("specimen.neck_length",
                             fmt::format("must be at least {:g} mm, where the arcs are half circles, and below the "
                                         "height of {:g} mm; change it, or widen specimen.neck_width",
                                         2 * bone.hollow(), size.z));
  }
  ShapeMeasures result = measures(Box{size});
  const double side = segment_area(bone.radius(), bone.hollow());
  const double arc = 2 * bone.radius() * std::acos(1 - bone.hollow() / bone.radius());
  result.volume -= 2 * side * size.y;
  result.area += 2 * (arc - neck_length) * size.y - 4 * side;
  result.edge_length += 4 * (arc - neck_length + size.y);
  if (neck_width < result.least_width) {
    result.least_width = neck_width;
    result.least_width_key = "specimen.neck_width";
  }
  return result;
}

ShapeMeasures measures(const HalfDisc& disc) {
  const auto& [diameter, thickness, notches] = disc;
  const double radius = diameter / 2;
  const double face = kPi * radius * radius / 2;
  const double rim = kPi * radius + diameter;
  ShapeMeasures result{{{-radius, 0, 0}, {radius, thickness, radius}},
                       face * thickness,
                       2 * face + rim * thickness,
                       2 * (rim + thickness),
                       std::min(radius, thickness),
                       radius <= thickness ? "specimen.diameter" : "specimen.thickness"};
  LDPM_ASSERT(stand_alone(notches, result.bounds));
  for (std::size_t i = 0; i < notches.size(); ++i) {
    const Notch& notch = notches[i];
    if (std::hypot(std::abs(notch.position) + notch.width / 2, notch.depth) > (1 - kLeastFeature) * radius) {
      throw InputError::at_key(fmt::format("specimen.notches[{}].depth", i),
                               "cuts through the rim; cut less deep, or nearer to the middle");
    }
    cut(result, notch, notch.depth * notch.width * thickness);
  }
  return result;
}

ShapeMeasures measures(const Polyhedron& polyhedron) {
  const Surface& surface = polyhedron.surface;
  const Bounds bounds = bounds_of(surface.vertices);
  const auto [x, y, z] = bounds.high - bounds.low;
  return {bounds,          volume_of(surface),  area_of(surface),
          4 * (x + y + z), std::min({x, y, z}), polyhedron.is_from_file ? "specimen.file" : "specimen"};
}

}  // namespace

ShapeMeasures measures_of(const Shape& shape) {
  return std::visit([](const auto& solid) { return measures(solid); }, shape);
}

bool stand_alone(const std::vector<Notch>& notches, const Bounds& specimen) {
  bool are_alone = true;
  const Vec3 extent = specimen.high - specimen.low;
  const double margin = kLeastFeature * std::max({extent.x, extent.y, extent.z});
  for (std::size_t i = 0; i < notches.size(); ++i) {
    const Notch& notch = notches[i];
    const auto fault = [&](const char* key, const std::string& message) {
      return InputError::at_key(fmt::format("specimen.notches[{}].{}", i, key), message);
    };
    const double room = extent[notch.depth_axis()] / (notch.face == Notch::Face::kAround ? 2 : 1);
    if (notch.depth > room - margin) {
      throw fault("depth", fmt::format("cuts through the specimen; it must be below {:g} mm", room));
    }
    if (std::min(notch.depth, notch.width) < margin) {
      throw fault(notch.depth < margin ? "depth" : "width", fmt::format("must be at least {:g} mm", margin));
    }
    const int axis = notch.across_axis();
    const Bounds slot = slot_of(notch, specimen);
    const bool reaches_low = slot.low[axis] < specimen.low[axis] + margin;
    const bool reaches_high = slot.high[axis] > specimen.high[axis] - margin;
    const bool misses = slot.high[axis] < specimen.low[axis] + margin || slot.low[axis] > specimen.high[axis] - margin;
    if (misses || (reaches_low && reaches_high)) {
      throw fault(misses ? "position" : "width",
                  fmt::format("puts the notch at {} = {:g} to {:g} mm, but the specimen spans {:g} to {:g} mm",
                              "xyz"[axis], slot.low[axis], slot.high[axis], specimen.low[axis], specimen.high[axis]));
    }
    const auto meets = [&](const Notch& other) { return touch(slot, slot_of(other, specimen), margin); };
    are_alone = are_alone && !reaches_low && !reaches_high && std::ranges::none_of(std::span(notches).first(i), meets);
  }
  return are_alone;
}

Bounds slot_of(const Notch& notch, const Bounds& specimen) {
  Bounds slot = specimen;
  slot.low[notch.across_axis()] = notch.position - notch.width / 2;
  slot.high[notch.across_axis()] = notch.position + notch.width / 2;
  if (notch.face == Notch::Face::kAround) return slot;
  const int axis = notch.depth_axis();
  if (notch.in_high_face()) {
    slot.low[axis] = specimen.high[axis] - notch.depth;
  } else {
    slot.high[axis] = specimen.low[axis] + notch.depth;
  }
  return slot;
}

}  // namespace ldpm
