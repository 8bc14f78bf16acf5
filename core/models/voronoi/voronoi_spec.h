#pragma once

#include "core/geometry/packing/generate.h"
#include "core/solvers/structure.h"
#include "spec/messages.h"

// The [voronoi] table of a job.
namespace ldpm {

namespace v1 {
class Voronoi;
}

// The job's material is resolved, or at least has its law.
bool is_voronoi(const v1::JobSpec& job);

void resolve_voronoi(v1::JobSpec& job, const v1::Voronoi& preset);

// Of the cells where they are fine. Takes constant time, and throws InputError if they do not suit the shape.
double estimate_nuclei(const v1::JobSpec& resolved, const Shape& shape);

// For the nodes that carry the loading to the cells.
Grading carrier_grading(const v1::JobSpec& resolved);

VoronoiModel build_voronoi(const v1::JobSpec& resolved, const Shape& shape);

}  // namespace ldpm
