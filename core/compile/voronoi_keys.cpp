#include <fmt/core.h>

#include "core/compile/tables.h"

namespace ldpm {

static void resolve_adaptivity(v1::Voronoi& voronoi) {
  const Keys keys(voronoi, "voronoi");
  const double fine = voronoi.min_distance();
  if (!voronoi.has_coarse_distance()) voronoi.set_coarse_distance(2 * fine);
  if (!voronoi.has_fine_radius()) voronoi.set_fine_radius(6 * fine);
  if (!voronoi.has_coarse_radius()) voronoi.set_coarse_radius(2 * voronoi.fine_radius());
  if (!voronoi.has_threshold()) voronoi.set_threshold(0.7);
  if (voronoi.coarse_distance() < fine)
    keys.refuse("coarse_distance", fmt::format("must be at least voronoi.min_distance, {:g} mm", fine));
  if (voronoi.fine_radius() < 3 * fine) {
    keys.refuse(
        "fine_radius",
        fmt::format("must be at least {:g} mm, three times voronoi.min_distance, to hold a whole cell", 3 * fine));
  }
  if (const double least = voronoi.fine_radius() + voronoi.coarse_distance(); voronoi.coarse_radius() < least) {
    keys.refuse("coarse_radius",
                fmt::format("must be at least {:g} mm, so that the transition is a coarse cell wide", least));
  }
}

void resolve_voronoi(v1::JobSpec& job, const v1::JobSpec& preset) {
  if (is_imported(job)) {
    throw InputError::at_key(
        "specimen.shape",
        "cannot be an imported mesh for the Voronoi model, which places its own cells; give the shape as STL");
  }
  v1::Voronoi voronoi = preset.voronoi();
  voronoi.MergeFrom(job.voronoi());
  Keys(voronoi, "voronoi").need({"min_distance"}, "give the least distance between nuclei in mm");
  if (voronoi.adaptive()) resolve_adaptivity(voronoi);
  *job.mutable_voronoi() = voronoi;
  // Its cells have no flat layer at the ends, which grips would have to cover.
  if (kind_of(job.test()).has_grips) job.mutable_test()->set_grip_length(job.test().grip_length());
}

// Nodes on the surface lie closer than the cells, so that each cell's face has some. Inside they serve only gauges, and
// the elastic parts if there are any.
Grading carrier_grading(const v1::JobSpec& resolved) {
  const double size = 0.45 * resolved.voronoi().min_distance();
  return {.min_size = size,
          .max_size = size,
          .aggregate_fraction = resolved.elastic().lattice_box().empty() ? 0.02 : 0.08,
          .classes = {{size, 1}}};
}

VoronoiSpec compile_voronoi(const v1::Voronoi& given) {
  return {{given.min_distance(), given.adaptive(), given.coarse_distance(), given.fine_radius(), given.coarse_radius()},
          given.threshold()};
}

}  // namespace ldpm
