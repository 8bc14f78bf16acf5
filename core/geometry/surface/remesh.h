#pragma once

#include <optional>
#include <span>

#include "core/geometry/surface/surface.h"

// All our use of CGAL, in one file because it is slow to compile.
namespace ldpm {

// Cuts each open edge at the open corners within `tolerance` of it, and moves those onto it. They are not welded.
Surface snap_open_edges(Surface surface, double tolerance);

// The rest need a surface that is closed and wound consistently.

// A place where the surface cuts or touches itself, if there is one.
std::optional<Vec3> find_self_intersection(const Surface& surface);

// What is left of `solid` outside `cutter`. There is none if the rest would touch itself along a line.
std::optional<Surface> difference(const Surface& solid, const Surface& cutter);

// The same shape in even triangles with sides near `side`. Sharp edges and their corners are kept. So are the
// borders between `patches`, which are none or a number for each triangle.
Surface remesh(const Surface& surface, double side, std::span<const std::size_t> patches = {});

}  // namespace ldpm
