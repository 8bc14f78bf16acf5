#include "core/geometry/generate.h"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "common/input_error.h"
#include "core/geometry/numbering.h"
#include "core/geometry/packing.h"
#include "core/geometry/random.h"
#include "core/geometry/remesh.h"
#include "core/geometry/shape_surface.h"
#include "core/geometry/tetrahedralize.h"

namespace ldpm {
namespace {

constexpr double kMaxNodes = 1e7;
constexpr double kEqualSphereLimit = 0.59;  // the volume fraction up to which equal spheres are pushed apart quickly
constexpr double kWallLayer = 0.6;          // over d0: the depth that surface nodes keep free of particles, on average
constexpr double kFreeInLargeSpecimen = 0.9;  // the share of the volume that this layer leaves
constexpr double kMostAggregatesAcross = 500;
constexpr int kAttempts = 8;
constexpr std::size_t kRetryBudget = 5000;  // particles; luck decides only whether a small packing fits

double mean_particle_volume(const Grading& grading) { return std::numbers::pi / 6 * diameter_moment(grading, 3); }

// Each particle is taken with half the gap round it. Unequal spheres pack closer: the ratio of solid to void at which
// they jam grows with m1·m3/m2², where mk is the mean of their diameters to the power k.
double share_of_volume_needed(const Grading& grading) {
  const double gap = kParticleGap * grading.min_size;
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
double share_of_volume_free(const ShapeMeasures& measures, const Grading& grading) {
  return std::pow(1 - kWallLayer * grading.min_size * measures.area / (3 * measures.volume), 3);
}

InputError too_dense(const ShapeMeasures& measures, const Grading& grading) {
  const double free = share_of_volume_free(measures, grading);
  if (free < kFreeInLargeSpecimen && share_of_volume_needed(grading) < kFreeInLargeSpecimen) {
    return InputError::at_key(
        measures.least_width_key,
        fmt::format("is too small for this mix: the layer of surface nodes takes {:.0f}% of the specimen, and the "
                    "aggregate from {:g} to {:g} mm is too dense for the rest; enlarge the specimen, or use finer or "
                    "less aggregate",
                    100 * std::min(1.0, 1 - free), grading.min_size, grading.max_size));
  }
  return InputError::at_key(
      "mix",
      fmt::format("is too dense to place: the aggregate from {:g} to {:g} mm fills {:.0f}% of the specimen; "
                  "raise mix.min_size or lower the aggregate content (mix.aggregate_fraction, or more mix.cement)",
                  grading.min_size, grading.max_size, 100 * simulated_fraction(grading)));
}

void check_grading(const Grading& grading) {
  if (grading.classes.empty() && !(grading.min_size > 0 && grading.min_size < grading.max_size)) {
    throw InputError::at_key("mix.min_size",
                             fmt::format("must be above 0 and below mix.max_size ({:g} mm)", grading.max_size));
  }
  if (grading.sieves.empty() && grading.classes.empty() &&
      !(grading.fuller_exponent > 0 && grading.fuller_exponent < 3)) {
    throw InputError::at_key("mix.fuller_exponent", "must be above 0 and below 3; 0.5 is usual");
  }
  if (!(grading.aggregate_fraction > 0 && grading.aggregate_fraction < 1)) {
    throw InputError::at_key("mix",
                             fmt::format("gives an aggregate fraction of {:.3g}, which must be above 0 and below 1; "
                                         "check mix.cement, mix.water_cement_ratio and mix.air_fraction",
                                         grading.aggregate_fraction));
  }
  if (!(simulated_fraction(grading) > 0)) {
    throw InputError::at_key("mix.min_size",
                             "leaves none of the sieve curve's aggregate below mix.max_size; widen the range");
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

// STL files state no unit, and one in the wrong unit is far too small or far too large for its aggregate.
void check_unit(const ShapeMeasures& measures, const Grading& grading) {
  const Vec3 extent = measures.bounds.high - measures.bounds.low;
  const bool tiny = measures.least_width < grading.max_size;
  if (!tiny && measures.least_width < kMostAggregatesAcross * grading.max_size) return;
  throw InputError::at_key(
      "specimen.unit",
      fmt::format(
          "looks wrong: the surface measures {:g} x {:g} x {:g} mm, far too {} for aggregate of {:g} mm; set it "
          "to the unit that the file was drawn in: mm, cm, m, in, ft or um",
          extent.x, extent.y, extent.z, tiny ? "small" : "large", grading.max_size));
}

// The sizes that the rules for surface nodes and for gaps are scaled by.
struct Scales {
  double surface;
  double gap;
};

// Cusatis et al. 2006 keep surface nodes da apart, and let particles all but touch.
Scales scales_of(const Grading& grading, Tessellation tessellation) {
  if (tessellation != Tessellation::kStruts) return {grading.min_size, grading.min_size};
  return {grading.max_size / kSurfaceNodeSize, grading.min_size / 10};
}

// Coarse triangles can cut each other where the shape is thin, and TetGen would abort on them.
bool is_sound(const Surface& surface) { return is_closed(surface) && !find_self_intersection(surface); }

}  // namespace

SizeEstimate size_of(const Mesostructure& mesh) {
  return {static_cast<double>(aggregate_count(mesh)), static_cast<double>(mesh.positions.size()),
          static_cast<double>(mesh.tets.size())};
}

SizeEstimate estimate_size(const Shape& shape, const Grading& grading, const MeshOptions& options) {
  const ShapeMeasures measures = measures_of(shape);
  check_grading(grading);
  if (std::holds_alternative<Polyhedron>(shape)) check_unit(measures, grading);
  check_width(measures, grading);
  const double particles = std::max(1.0, simulated_fraction(grading) * measures.volume / mean_particle_volume(grading));
  const double spacing = kSurfaceSpacing * scales_of(grading, options.tessellation).surface;
  // The nodes of an edge crowd out some of those on the faces beside it.
  const double surface_nodes = measures.area / (spacing * spacing) + 0.5 * measures.edge_length / spacing;
  const double nodes = particles + surface_nodes;
  if (!(nodes <= kMaxNodes)) {
    throw InputError::at_key("mix.min_size",
                             fmt::format("gives about {:.2g} nodes, over the limit of {:.0f} million; raise "
                                         "it or use a smaller specimen",
                                         nodes, kMaxNodes / 1e6));
  }
  if (share_of_volume_needed(grading) > share_of_volume_free(measures, grading)) throw too_dense(measures, grading);
  return {particles, nodes, 6.5 * particles + 2.8 * surface_nodes};  // tets a node, as counted in generated meshes
}

Mesostructure generate_mesostructure(const Shape& shape, const Grading& grading, std::uint64_t seed,
                                     const MeshOptions& options) {
  estimate_size(shape, grading, options);
  const Scales scales = scales_of(grading, options.tessellation);
  Random random(seed);
  bool ever_packed = false;
  bool ever_jammed = false;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    const Surface surface = surface_of(shape, scales.surface, random, options.coarsening);
    if (!is_sound(surface)) continue;
    const std::vector<double> diameters = sample_diameters(grading, volume_of(surface), random);
    std::optional<Mesostructure> mesh = pack(surface, diameters, scales.gap, random);
    if (mesh) thin_particles(options.coarsening, surface, kSurfaceSpacing * scales.surface, *mesh);
    if (mesh && tetrahedralize(surface, *mesh)) {
      mesh->surface_node_diameter = kSurfaceNodeSize * grading.min_size;
      mesh->tessellation = options.tessellation;
      number_along_curve(*mesh);
      return std::move(*mesh);
    }
    ever_jammed = ever_jammed || !mesh;
    ever_packed = ever_packed || mesh;
    if (!mesh && (attempt + 1) * diameters.size() >= kRetryBudget) break;
  }
  if (ever_jammed && !ever_packed) throw too_dense(measures_of(shape), grading);
  throw InputError::at_key("mix.min_size",
                           "is too coarse to mesh the specimen's thinnest parts; lower it, or try another seed");
}

}  // namespace ldpm
