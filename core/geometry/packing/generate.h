#pragma once

#include <cstdint>

#include "core/geometry/mesostructure.h"
#include "core/geometry/packing/grading.h"
#include "core/geometry/shapes/coarsening.h"
#include "core/geometry/shapes/shape.h"

namespace ldpm {

struct SizeEstimate {
  double particles;
  double nodes;  // particles and surface nodes
  double tets;
};

SizeEstimate size_of(const Mesostructure& mesh);

struct MeshOptions {
  Tessellation tessellation = Tessellation::kFacets;
  Coarsening coarsening = {};
};

// Takes constant time. Throws InputError, with a job key, for every fault but density that can be known without
// packing.
SizeEstimate estimate_size(const Shape& shape, const Grading& grading, const MeshOptions& options = {});

// For a specimen that is not meshed yet: throws InputError if its mix is plainly too dense to place.
void check_density(const Shape& shape, const Grading& grading, std::uint64_t seed, const MeshOptions& options);

// Cusatis et al. 2011, sections 2.1 to 2.3. Nodes are numbered along a space-filling curve. Those on a plane face of
// the shape have its coordinate exactly. Throws what estimate_size throws, and InputError if the mix is too dense to
// place.
Mesostructure generate_mesostructure(const Shape& shape, const Grading& grading, std::uint64_t seed,
                                     const MeshOptions& options = {});

}  // namespace ldpm
