#include "core/geometry/packing/density.h"

namespace ldpm {
namespace {

constexpr double kEqualSphereLimit = 0.59;  // the volume fraction up to which equal spheres are pushed apart quickly
constexpr double kWallLayer = 0.6;          // over d0: the depth that surface nodes keep free of particles, on average
constexpr double kBareWallLayer = 0.05;     // likewise, what a wall alone costs

// Each particle is taken with half the gap round it. Unequal spheres pack closer: the ratio of solid to void at which
// they jam grows with m1·m3/m2², where mk is the mean of their diameters to the power k.
double share_of_volume_needed(const Grading& grading, double clearance) {
  const double gap = clearance * grading.rules.particle_gap * grading.min_size;
  const double d1 = diameter_moment(grading, 1);
  const double d2 = diameter_moment(grading, 2);
  const double d3 = diameter_moment(grading, 3);
  const double m1 = d1 + gap;
  const double m2 = d2 + gap * (2 * d1 + gap);
  const double m3 = d3 + gap * (3 * d2 + gap * (3 * d1 + gap));
  const double solid_to_void = m1 * m3 / (m2 * m2) * kEqualSphereLimit / (1 - kEqualSphereLimit);
  return simulated_fraction(grading) * m3 / d3 * (1 + 1 / solid_to_void);
}

// What the wall layer leaves. This is exact for a cube or a sphere, and close for other shapes.
double share_of_volume_free(const ShapeMeasures& measures, const Grading& grading, double clearance) {
  const double layer =
      std::lerp(kBareWallLayer, kWallLayer, clearance * grading.rules.surface_node_size / kSurfaceNodeSize);
  return std::pow(1 - layer * grading.min_size * measures.area / (3 * measures.volume), 3);
}

}  // namespace

bool may_fit(const ShapeMeasures& measures, const Grading& grading, double clearance) {
  return share_of_volume_needed(grading, clearance) <= share_of_volume_free(measures, grading, clearance);
}

}  // namespace ldpm
