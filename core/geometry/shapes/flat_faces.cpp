#include "core/geometry/shapes/flat_faces.h"

#include <algorithm>
#include <map>

#include "core/geometry/shapes/shape_surface.h"
#include "core/geometry/surface/remesh.h"
#include "core/geometry/surface/surface_repair.h"

namespace ldpm {
namespace {

constexpr double kLeastKeptArea = 0.9;  // of a flat face; chords cut a little off a round one
constexpr double kReach = 0.3;          // over d0: how far nodes may move to restore the volume
constexpr double kSliverHeight = 1e-4;  // over d0

using Plane = std::pair<int, double>;  // an axis, and the coordinate along it

std::optional<Plane> plane_of(const Surface& surface, const Triangle& triangle) {
  const auto [a, b, c] = triangle;
  for (int axis = 0; axis < 3; ++axis) {
    const double level = surface.vertices[a][axis];
    if (surface.vertices[b][axis] == level && surface.vertices[c][axis] == level) return Plane{axis, level};
  }
  return std::nullopt;
}

// The area in each plane whose faces are `least_width` wide on average. A narrower one is a facet of a curved face.
std::map<Plane, double> flat_areas(const Surface& surface, double least_width) {
  std::map<Plane, std::vector<Triangle>> faces;
  for (const Triangle& triangle : surface.triangles) {
    if (const auto plane = plane_of(surface, triangle)) faces[*plane].push_back(triangle);
  }
  std::map<Plane, double> areas;
  for (const auto& [plane, triangles] : faces) {
    double area = 0;
    double border = 0;
    for (const Triangle& triangle : triangles) area += norm(area_vector(surface, triangle));
    for (const auto& [from, to] : open_edges(triangles)) border += norm(surface.vertices[to] - surface.vertices[from]);
    if (2 * area >= least_width * border) areas[plane] = area;
  }
  return areas;
}

// The normal of a sliver is mostly rounding, and makes sharp edges where there are none.
Surface without_slivers(const Surface& solid, double height) {
  Surface mended = mend_t_junctions(solid, height);
  return is_closed(mended) && !find_self_intersection(mended) ? mended : solid;
}

}  // namespace

bool keeps_flat_faces(const Surface& solid, const Surface& meshed, double min_size) {
  const Bounds nominal = bounds_of(solid.vertices);
  const Bounds actual = bounds_of(meshed.vertices);
  const double rounding = 1e-9 * min_size;
  for (const auto& [plane, area] : flat_areas(solid, kSurfaceSpacing * min_size)) {
    const auto [axis, level] = plane;
    if (level != nominal.low[axis] && level != nominal.high[axis]) continue;
    const double outermost = level == nominal.low[axis] ? actual.low[axis] : actual.high[axis];
    double kept = 0;
    for (const Triangle& triangle : meshed.triangles) {
      if (plane_of(meshed, triangle) == Plane{axis, outermost}) kept += norm(area_vector(meshed, triangle));
    }
    if (std::abs(outermost - level) > rounding || kept < kLeastKeptArea * area) return false;
  }
  return true;
}

Surface surface_with_flat_faces(const Surface& solid, double min_size, Random& random) {
  const Surface clean = without_slivers(solid, kSliverHeight * min_size);
  std::vector<Plane> planes;
  for (const auto& [plane, area] : flat_areas(clean, kSurfaceSpacing * min_size / 2)) planes.push_back(plane);
  std::vector<std::size_t> patches;  // All that is not flat shares the last number.
  for (const Triangle& triangle : clean.triangles) {
    const std::optional<Plane> plane = plane_of(clean, triangle);
    patches.push_back(plane ? std::ranges::find(planes, *plane) - planes.begin() : planes.size());
  }
  Surface surface = remesh(clean, kSurfaceSpacing * min_size * random.between(1.04, 1.11), patches);
  snap_coordinates(surface.vertices, 1e-9 * min_size);
  restore_volume(surface, volume_of(solid), kReach * min_size, planes);
  return surface;
}

}  // namespace ldpm
