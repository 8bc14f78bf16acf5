#pragma once

#include "core/base/elasticity.h"
#include "core/geometry/mesostructure.h"
#include "core/mechanics/field_sink.h"

namespace ldpm {

struct Damage {
  float opening = 0;  // mm
  float normal_opening = 0;
  float compaction = 0;
  float total_opening = 0;  // with the elastic part: Eqs. 16 and 17 of the paper on granular rock
  float compactive_strain = 0;

  bool reaches(const CrackThresholds& least) const {
    return opening >= least.opening || compaction >= least.compaction;
  }
};

// Both vectors are in the facet's frame.
Damage damage_of(const Vec3& strain, const Vec3& stress, double length, const ElasticParameters& elastic);

// Collects damaged triangles.
class CrackPatch {
 public:
  std::uint32_t add_point(const Vec3& point, const Vec3& displacement);
  void add_triangle(const Triangle& points, const Damage& damage);
  bool empty() const { return damage_.empty(); }
  Patch finish() &&;

 private:
  Patch patch_{.element = CellType::kTriangle};
  std::vector<float> displacements_;
  std::vector<Damage> damage_;
};

}  // namespace ldpm
