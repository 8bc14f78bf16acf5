#pragma once

#include "core/models/compiled_job.h"
#include "ldpm/v1/job.pb.h"

// The [voronoi] table of a job.
namespace ldpm {

void resolve_voronoi(v1::JobSpec& job, const v1::JobSpec& preset);

// For the nodes that carry the loading to the cells.
Grading carrier_grading(const v1::JobSpec& resolved);

VoronoiSpec compile_voronoi(const v1::Voronoi& given);

}  // namespace ldpm
