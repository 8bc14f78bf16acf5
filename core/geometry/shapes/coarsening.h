#pragma once

#include <optional>

#include "core/geometry/surface/surface.h"

namespace ldpm {

// Outside the part of a specimen that may crack, nodes lie further and further apart.
struct Coarsening {
  std::optional<Bounds> fine_part;  // the whole specimen if there is none
  double element_size = 0;          // the spacing far from it, mm

  // The factor on the usual `spacing` at a point.
  double scale_at(const Vec3& point, double spacing) const;
};

// Drops most of the particles outside the fine part, and makes plain nodes of the rest. The mesh has no tets yet.
void thin_particles(const Coarsening& coarsening, const Surface& surface, double spacing, Mesostructure& mesh);

}  // namespace ldpm
