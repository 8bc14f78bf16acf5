#pragma once

#include <optional>
#include <span>
#include <utility>

#include "core/geometry/surface/surface.h"

namespace ldpm {

// Along each axis, makes coordinates that differ by less than `tolerance` equal.
void snap_coordinates(std::span<Vec3> points, double tolerance);

// Joins loose triangles, three corners each, where their corners are equal. Those with two equal corners are dropped.
Surface weld(std::span<const Vec3> corners);

// Exporters close a T-junction with a triangle of no area, leave it open, or strew such triangles along edges. This
// drops the triangles no higher than `tolerance`, and cuts each open edge at the corners that lie that near it. The
// result need not be closed or wound alike.
Surface mend_t_junctions(const Surface& surface, double tolerance);

struct UnpairedEdge {
  Vec3 middle;
  std::size_t triangles;  // that meet there; any number but two
};

std::optional<UnpairedEdge> find_unpaired_edge(const Surface& surface);

using DirectedEdge = std::pair<NodeIndex, NodeIndex>;

// The edges that only one of the triangles has, as it runs along them.
std::vector<DirectedEdge> open_edges(std::span<const Triangle> triangles);

// Winds the largest shell outwards and the others, as cavities, inwards. Returns the triangles of each shell, the
// largest first, or nothing if an edge is unpaired.
std::vector<std::vector<Triangle>> wind_outwards(Surface& surface);

// Triangles with their corners on a curved face cut into it or stand off it. This moves those corners along their
// normals, all equally far and at most `reach`, until the volume is right. Faces normal to an axis stay in their plane.
// No corner crosses one of the `planes`, each an axis and the coordinate along it.
void restore_volume(Surface& surface, double volume, double reach, std::span<const std::pair<int, double>> planes = {});

}  // namespace ldpm
