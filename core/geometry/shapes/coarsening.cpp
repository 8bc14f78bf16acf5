#include "core/geometry/shapes/coarsening.h"

#include "core/geometry/surface/solid.h"

namespace ldpm {

double Coarsening::scale_at(const Vec3& point, double spacing) const {
  constexpr double kGrowth = 0.4;  // of the spacing, per distance
  if (!fine_part) return 1;
  return std::max(1.0, std::min(element_size, spacing + kGrowth * distance_to(*fine_part, point)) / spacing);
}

void thin_particles(const Coarsening& coarsening, const Surface& surface, double spacing, Mesostructure& mesh) {
  constexpr double kLeastDistance = 0.7;  // over the local spacing
  constexpr double kClearance = 0.4;      // from the surface
  if (!coarsening.fine_part) return;
  const Solid solid(surface, 2 * spacing);
  BoxGrid grid(solid.bounds(), 2 * spacing, mesh.positions.size());
  Mesostructure kept{.surface_node_diameter = mesh.surface_node_diameter};
  const auto keep = [&](const Vec3& point, double diameter) {
    grid.insert(kept.positions.size(), {point, point});
    kept.positions.push_back(point);
    kept.diameters.push_back(diameter);
  };
  std::vector<Vec3> outside;
  for (std::size_t node = 0; node < mesh.positions.size(); ++node) {
    const Vec3& point = mesh.positions[node];
    const bool stays = node < surface.vertices.size() || distance_to(*coarsening.fine_part, point) == 0;
    stays ? keep(point, mesh.diameters[node]) : outside.push_back(point);
  }
  for (const Vec3& point : outside) {
    const double local = spacing * coarsening.scale_at(point, spacing);
    const auto crowds = [&](NodeIndex node) { return norm(kept.positions[node] - point) < kLeastDistance * local; };
    if (grid.any_near(bounds_of(Sphere{point, kLeastDistance * local}), crowds)) continue;
    if (solid.contains(Sphere{point, kClearance * local})) keep(point, 0);
  }
  mesh = std::move(kept);
}

}  // namespace ldpm
