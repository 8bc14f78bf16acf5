#pragma once

#include "core/geometry/surface/surface.h"

namespace ldpm {

// A narrow face, such as a chamfer, often cannot be filled without a few more nodes, which have no diameter. With
// kOnSurface TetGen also joins the nodes of each plane face anew.
enum class ExtraNodes { kNone, kOnSurface, kInside };

enum class Filling { kFilled, kFailed, kCrashed };

// Fills `mesh.tets` with the constrained Delaunay tets of its nodes: the surface's vertices, then distinct points
// inside. Fails if the surface is not closed, or if TetGen cannot fill it with these nodes, all of them and, unless
// `extra` allows it, no others. TetGen may crash instead, as it does on a surface that cuts itself.
Filling tetrahedralize(const Surface& surface, Mesostructure& mesh, ExtraNodes extra = ExtraNodes::kNone);

}  // namespace ldpm
