#pragma once

#include "core/models/compiled_job.h"

namespace ldpm {

// A stretch of a line along an axis, mm.
struct Extent {
  double low;
  double high;

  double length() const { return high - low; }
  double middle() const { return (low + high) / 2; }
};

// The outside of a specimen, without its notches and holes, from which covers are measured.
class Formwork {
 public:
  explicit Formwork(const SpecimenSpec& specimen);

  const Bounds& bounds() const { return bounds_; }
  // If it is a cylinder along that axis.
  std::optional<double> radius_about(int axis) const { return axis == 2 ? radius_ : std::nullopt; }
  // That of a cylinder, and otherwise its longest. It is never `but`.
  int main_axis(std::optional<int> but = {}) const;
  // Where the line through `point` is inside.
  std::vector<Extent> inside(Vec3 point, int axis) const;

 private:
  Surface surface_;
  Bounds bounds_;
  std::optional<double> radius_;
};

}  // namespace ldpm
