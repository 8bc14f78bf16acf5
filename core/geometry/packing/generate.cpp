#include "core/geometry/packing/generate.h"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "common/input_error.h"
#include "common/text.h"
#include "core/geometry/packing/density.h"
#include "core/geometry/packing/meshing.h"
#include "core/geometry/shapes/shape_surface.h"

namespace ldpm {
namespace {

constexpr double kMaxNodes = 1e7;
constexpr double kMostAggregatesAcross = 500;
constexpr double kMostTrialNodes = 20'000;  // in a mesh made to test advice
constexpr double kAdvisedClearance = 0.25;  // not the least, so that advice holds for other seeds too

double mean_particle_volume(const Grading& grading) { return std::numbers::pi / 6 * diameter_moment(grading, 3); }

void check_width(const ShapeMeasures& measures, const Grading& grading) {
  const double needed =
      grading.max_size + (grading.rules.surface_node_size + 2 * grading.rules.particle_gap) * grading.min_size;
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

// A specimen too large to mesh on trial is stood in for by a cube, whose walls take more of its room.
bool packs(const Shape& shape, const Grading& grading, std::uint64_t seed, const MeshOptions& options) {
  try {
    const double nodes = estimate_size(shape, grading, options).nodes;
    const ShapeMeasures measures = measures_of(shape);
    if (!may_fit(measures, grading, kAdvisedClearance)) return false;
    if (nodes <= kMostTrialNodes)
      return std::holds_alternative<Mesostructure>(try_meshing(shape, grading, seed, options));
    const double side = std::cbrt(measures.volume * kMostTrialNodes / (2 * nodes));
    return std::holds_alternative<Mesostructure>(
        try_meshing(Box{{side, side, side}}, grading, seed, {options.tessellation}));
  } catch (const InputError&) {
    return false;  // The mix is impossible for another reason.
  }
}

double to_two_digits(double value) { return *parse_number(fmt::format("{:.2g}", value)); }

// Names only a value that it has packed.
std::string remedy_for_density(const Shape& shape, const Grading& grading, std::uint64_t seed,
                               const MeshOptions& options) {
  Grading changed = grading;
  while (grading.classes.empty() && 1.5 * changed.min_size < grading.max_size) {
    changed.min_size = to_two_digits(1.25 * changed.min_size);
    if (packs(shape, changed, seed, options)) return fmt::format("raise mix.min_size to {:g}", changed.min_size);
  }
  for (changed = grading; changed.aggregate_fraction > grading.aggregate_fraction / 4;) {
    changed.aggregate_fraction = to_two_digits(0.9 * changed.aggregate_fraction);
    if (packs(shape, changed, seed, options)) {
      return fmt::format("enlarge the specimen, or lower mix.aggregate_fraction to {:g}", changed.aggregate_fraction);
    }
  }
  return "enlarge the specimen, or use finer aggregate";
}

InputError too_dense(const Shape& shape, const Grading& grading, std::uint64_t seed, const MeshOptions& options) {
  return InputError::at_key(
      "mix", fmt::format("is too dense to place: the aggregate from {:g} to {:g} mm fills {:.0f}% of the specimen; {}",
                         grading.min_size, grading.max_size, 100 * simulated_fraction(grading),
                         remedy_for_density(shape, grading, seed, options)));
}

}  // namespace

SizeEstimate size_of(const Mesostructure& mesh) {
  return {static_cast<double>(aggregate_count(mesh)), static_cast<double>(mesh.positions.size()),
          static_cast<double>(mesh.tets.size())};
}

SizeEstimate estimate_size(const Shape& shape, const Grading& grading, const MeshOptions& options) {
  const ShapeMeasures measures = measures_of(shape);
  check_grading(grading);
  if (is_from_file(shape)) check_unit(measures, grading);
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
  return {particles, nodes, 6.5 * particles + 2.8 * surface_nodes};  // tets a node, as counted in generated meshes
}

void check_density(const Shape& shape, const Grading& grading, std::uint64_t seed, const MeshOptions& options) {
  if (!may_fit(measures_of(shape), grading, kClearances.back())) throw too_dense(shape, grading, seed, options);
}

Mesostructure generate_mesostructure(const Shape& shape, const Grading& grading, std::uint64_t seed,
                                     const MeshOptions& options) {
  estimate_size(shape, grading, options);
  Meshing result = try_meshing(shape, grading, seed, options);
  if (auto* mesh = std::get_if<Mesostructure>(&result)) return std::move(*mesh);
  const MeshingFailure failure = std::get<MeshingFailure>(result);
  if (failure == MeshingFailure::kJammed) throw too_dense(shape, grading, seed, options);
  if (failure == MeshingFailure::kCrashed) {
    throw InputError::at_key("specimen",
                             "cannot be meshed: the mesher, TetGen, crashed on its surface; remove very small or thin "
                             "features, lower mix.min_size, or try another seed");
  }
  throw InputError::at_key("mix.min_size",
                           "is too coarse to mesh the specimen's thinnest parts; lower it, or try another seed");
}

}  // namespace ldpm
