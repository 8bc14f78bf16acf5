#include "core/geometry/packing/meshing.h"

#include <algorithm>

#include "core/base/random.h"
#include "core/geometry/packing/density.h"
#include "core/geometry/packing/numbering.h"
#include "core/geometry/packing/packing.h"
#include "core/geometry/packing/tetrahedralize.h"
#include "core/geometry/shapes/flat_faces.h"
#include "core/geometry/shapes/shape_surface.h"
#include "core/geometry/surface/remesh.h"

namespace ldpm {
namespace {

constexpr int kAttempts = 8;
constexpr std::size_t kRetryBudget = 5000;  // particles; luck decides only whether a small packing fits

struct Rules {
  double clearance = 1;
  bool minds_edges = false;  // keeps the borders of a polyhedron's flat faces, and lets TetGen add nodes
};

// Coarse triangles can cut each other where the shape is thin, and TetGen would abort on them.
bool is_sound(const Surface& surface) { return is_closed(surface) && !find_self_intersection(surface); }

class Mesher {
 public:
  Mesher(const Shape& shape, const Grading& grading, std::uint64_t seed, const MeshOptions& options)
      : shape_(shape),
        polyhedron_(std::get_if<Polyhedron>(&shape)),
        grading_(grading),
        options_(options),
        scales_(scales_of(grading, options.tessellation)),
        random_(seed) {}

  Meshing mesh_by(const Rules& rules) {
    if (!may_fit(measures_of(shape_), grading_, rules.clearance)) return MeshingFailure::kJammed;
    MeshingFailure failure = MeshingFailure::kCutsItself;
    for (int attempt = 0; attempt < kAttempts; ++attempt) {
      const Surface surface = draw_surface(rules);
      if (!is_sound(surface)) continue;
      const std::vector<double> diameters = sample_diameters(grading_, volume_of(surface), random_);
      std::optional<Mesostructure> mesh =
          pack(surface, diameters, scales_.gap, random_, rules.clearance, grading_.rules);
      if (!mesh) {
        failure = MeshingFailure::kJammed;
        // Closer packing is a surer remedy than luck.
        const bool is_halfway = rules.clearance < 1 && rules.clearance > kClearances.back();
        if (is_halfway || (attempt + 1) * diameters.size() >= kRetryBudget) break;
        continue;
      }
      thin_particles(options_.coarsening, surface, kSurfaceSpacing * scales_.surface, *mesh);
      const Filling filling = tetrahedralize(surface, *mesh, extra_nodes(rules, attempt));
      if (filling == Filling::kFilled) {
        if (polyhedron_ && !rules.minds_edges && !keeps_flat_faces(polyhedron_->surface, surface, scales_.surface)) {
          return MeshingFailure::kNotFilled;
        }
        return finished(std::move(*mesh));
      }
      failure = std::max(failure, filling == Filling::kCrashed ? MeshingFailure::kCrashed : MeshingFailure::kNotFilled);
    }
    return failure;
  }

 private:
  // Nodes on the surface give the better tets, and nodes inside are the surer.
  static ExtraNodes extra_nodes(const Rules& rules, int attempt) {
    if (!rules.minds_edges) return ExtraNodes::kNone;
    return attempt % 2 == 0 ? ExtraNodes::kOnSurface : ExtraNodes::kInside;
  }

  Surface draw_surface(const Rules& rules) {
    if (polyhedron_ && rules.minds_edges)
      return surface_with_flat_faces(polyhedron_->surface, scales_.surface, random_);
    return surface_of(shape_, scales_.surface, random_, options_.coarsening, scales_.least_distance);
  }

  Mesostructure finished(Mesostructure mesh) const {
    mesh.surface_node_diameter = grading_.rules.surface_node_size * grading_.min_size;
    mesh.tessellation = options_.tessellation;
    number_along_curve(mesh);
    return mesh;
  }

  const Shape& shape_;
  const Polyhedron* polyhedron_;  // null for any other shape
  const Grading& grading_;
  const MeshOptions& options_;
  Scales scales_;
  Random random_;
};

}  // namespace

// Cusatis et al. 2006 keep surface nodes 2ξ·da apart, and let particles all but touch.
Scales scales_of(const Grading& grading, Tessellation tessellation) {
  const PackingRules& rules = grading.rules;
  if (tessellation == Tessellation::kStruts)
    return {2 * rules.surface_node_radius * grading.max_size / kSurfaceNodeSize, kSurfaceNodeSize,
            grading.min_size / 10};
  const double widening = rules.surface_spacing / kSurfaceSpacing;
  return {widening * grading.min_size, rules.surface_node_size / widening, grading.min_size};
}

Meshing try_meshing(const Shape& shape, const Grading& grading, std::uint64_t seed, const MeshOptions& options) {
  Mesher mesher(shape, grading, seed, options);
  Rules rules;
  for (std::size_t level = 0;;) {
    Meshing result = mesher.mesh_by(rules);
    const auto* failure = std::get_if<MeshingFailure>(&result);
    if (failure == nullptr) return result;
    if (*failure == MeshingFailure::kJammed) {
      if (++level == kClearances.size()) return result;
      rules.clearance = kClearances[level];
    } else {
      if (rules.minds_edges) return result;
      rules.minds_edges = true;
    }
  }
}

}  // namespace ldpm
