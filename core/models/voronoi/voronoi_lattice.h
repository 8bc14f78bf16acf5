#pragma once

#include "core/models/compiled_job.h"
#include "core/models/voronoi/cells/cell_model.h"

// The cells of a job.
namespace ldpm {

// Of the cells where they are fine. Takes constant time, and throws InputError if they do not suit the shape.
double estimate_nuclei(const CompiledJob& job);

// Of the Cholesky factor, for `cells` of which `cut` lie in the cut that halves the specimen.
double factor_entries(double cells, double cut);

// The cells of a polyhedron fill its `carrier`, which other shapes do not need.
VoronoiLattice build_voronoi(const CompiledJob& job, const Mesostructure& carrier);

}  // namespace ldpm
