#include "core/geometry/generate.h"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "common/input_error.h"
#include "core/geometry/packing.h"
#include "core/geometry/random.h"
#include "core/geometry/shape_surface.h"
#include "core/geometry/tetrahedralize.h"

namespace ldpm {
namespace {

constexpr double kMaxNodes = 1e7;
constexpr double kEqualSphereLimit = 0.59;  // the volume fraction up to which equal spheres are pushed apart quickly
constexpr double kWallLayer = 0.6;          // over d0: the depth that surface nodes keep free of particles, on average
constexpr int kAttempts = 8;
constexpr std::size_t kRetryBudget = 5000;  // particles; luck decides only whether a small packing fits

double mean_particle_volume(const Grading& grading) { return std::numbers::pi / 6 * diameter_moment(grading, 3); }

InputError too_dense(const Grading& grading) {
  return InputError::at_key(
      "mix",
      fmt::format("is too dense to place: the aggregate from {:g} to {:g} mm fills {:.0f}% of the specimen; raise "
                  "mix.min_size, lower the aggregate content (mix.aggregate_fraction, or more mix.cement) or use "
                  "a larger specimen",
                  grading.min_size, grading.max_size, 100 * simulated_fraction(grading)));
}

void check_grading(const Grading& grading) {
  if (!(grading.min_size > 0 && grading.min_size < grading.max_size)) {
    throw InputError::at_key("mix.min_size",
                             fmt::format("must be above 0 and below mix.max_size ({:g} mm)", grading.max_size));
  }
  if (!(grading.fuller_exponent > 0 && grading.fuller_exponent < 3)) {
    throw InputError::at_key("mix.fuller_exponent", "must be above 0 and below 3; 0.5 is usual");
  }
  if (!(grading.aggregate_fraction > 0 && grading.aggregate_fraction < 1)) {
    throw InputError::at_key("mix",
                             fmt::format("gives an aggregate fraction of {:.3g}, which must be above 0 and below 1; "
                                         "check mix.cement, mix.water_cement_ratio and mix.air_fraction",
                                         grading.aggregate_fraction));
  }
}

void check_width(const ShapeMeasures& measures, const Grading& grading) {
  const double needed = grading.max_size + (kSurfaceNodeSize + 2 * kParticleGap) * grading.min_size;
  if (measures.least_width >= needed) return;
  throw InputError::at_key(
      measures.least_width_key,
      fmt::format("is too small for mix.max_size: the specimen is {:g} mm across and this mix needs "
                  "{:g} mm; enlarge the specimen or lower mix.max_size",
                  measures.least_width, needed));
}

// Each particle is taken with half the gap round it. Unequal spheres pack closer: the ratio of solid to void at which
// they jam grows with m1·m3/m2², where mk is the mean of their diameters to the power k.
void check_density(const Shape& shape, const Grading& grading, double particles) {
  const double gap = kParticleGap * grading.min_size;
  const double d1 = diameter_moment(grading, 1);
  const double d2 = diameter_moment(grading, 2);
  const double m1 = d1 + gap;
  const double m2 = d2 + gap * (2 * d1 + gap);
  const double m3 = diameter_moment(grading, 3) + gap * (3 * d2 + gap * (3 * d1 + gap));
  const double solid = particles * std::numbers::pi / 6 * m3;
  const double empty = volume_below(shape, kWallLayer * grading.min_size) - solid;
  if (solid > empty * m1 * m3 / (m2 * m2) * kEqualSphereLimit / (1 - kEqualSphereLimit)) throw too_dense(grading);
}

}  // namespace

SizeEstimate estimate_size(const Shape& shape, const Grading& grading) {
  const ShapeMeasures measures = measures_of(shape);
  check_grading(grading);
  check_width(measures, grading);
  const double particles = std::max(1.0, simulated_fraction(grading) * measures.volume / mean_particle_volume(grading));
  const double spacing = kSurfaceSpacing * grading.min_size;
  // The nodes of an edge crowd out some of those on the faces beside it.
  const double surface_nodes = measures.area / (spacing * spacing) + 0.5 * measures.edge_length / spacing;
  const double nodes = particles + surface_nodes;
  if (!(nodes <= kMaxNodes)) {
    throw InputError::at_key("mix.min_size",
                             fmt::format("gives about {:.2g} nodes, over the limit of {:.0f} million; raise "
                                         "it or use a smaller specimen",
                                         nodes, kMaxNodes / 1e6));
  }
  check_density(shape, grading, particles);
  return {particles, nodes, 6.5 * particles + 2.8 * surface_nodes};  // tets a node, as counted in generated meshes
}

Mesostructure generate_mesostructure(const Shape& shape, const Grading& grading, std::uint64_t seed) {
  estimate_size(shape, grading);
  Random random(seed);
  bool ever_packed = false;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    const Surface surface = surface_of(shape, grading.min_size, random);
    const std::vector<double> diameters = sample_diameters(grading, volume_of(surface), random);
    std::optional<Mesostructure> mesh = pack(surface, diameters, grading.min_size, random);
    if (mesh && tetrahedralize(surface, *mesh)) return std::move(*mesh);
    ever_packed = ever_packed || mesh;
    if (!mesh && (attempt + 1) * diameters.size() >= kRetryBudget) break;
  }
  if (!ever_packed) throw too_dense(grading);
  throw InputError::at_key("seed",
                           "gives particles that cannot be joined into tets; try another, or lower mix.min_size");
}

}  // namespace ldpm
