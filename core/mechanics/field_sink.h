#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "core/base/vec3.h"

// Geometry and fields to be looked at, in no file's format.
namespace ldpm {

struct Field {
  const char* name;
  int components;
  std::variant<std::vector<float>, std::vector<std::uint32_t>> values;
};

// The value is the number of corners.
enum class CellType { kVertex = 1, kLine = 2, kTriangle = 3, kTet = 4 };

// A large grid comes in patches, so that it is never all in memory. They have the same element and fields.
struct Patch {
  CellType element = CellType::kVertex;
  std::vector<float> points;           // x, y and z, mm
  std::vector<std::uint32_t> corners;  // of each element in turn, among this patch's points
  std::vector<Field> point_fields;
  std::vector<Field> element_fields;

  std::uint32_t point_count() const { return points.size() / 3; }
};

using PatchSink = std::function<void(const Patch&)>;
using PatchSource = std::function<void(const PatchSink&)>;

// A facet is shown if it reaches either.
struct CrackThresholds {
  double opening = 0.001;  // mm
  double compaction = 0.001;
};

enum class Moment { kNow, kPeak };

// Takes a snapshot, one named part at a time.
class FieldSink {
 public:
  virtual ~FieldSink() = default;

  // `source` is called only if the part is wanted.
  virtual void add(const std::string& part, const PatchSource& source) = 0;

  Moment moment = Moment::kNow;
  std::span<const double> displacements;  // at that moment
  bool has_finite_rotations = false;
  CrackThresholds thresholds;
};

// Makes `count` patches, several at a time, and hands them to `sink` in order.
void stream_patches(std::size_t count, const std::function<Patch(std::size_t)>& make, const PatchSink& sink);

inline void append(std::vector<float>& values, const Vec3& vector) {
  for (int axis = 0; axis < 3; ++axis) values.push_back(static_cast<float>(vector[axis]));
}

}  // namespace ldpm
