#pragma once

#include "core/solvers/model.h"

namespace ldpm {

namespace v1 {
class Bar;
class JobSpec;
}  // namespace v1

// The [[bars]] of a job. Faults are thrown as InputError.

// The job's material must be resolved.
void resolve_bars(v1::JobSpec& job);

// Of every bar in every row, up to the limit on beams.
std::vector<BarPath> bar_paths(const v1::JobSpec& resolved);

// Whichever of anchored and anchored_end the bar has.
const char* anchor_key(const v1::Bar& bar);

// Each straight piece, by its ends.
std::vector<std::array<Vec3, 2>> legs_of(const BarPath& path);

// What can be checked without a mesh. Returns about how many beams there will be, where nodes are `spacing` apart.
double preview_bars(const v1::JobSpec& resolved, const Bounds& specimen, double spacing);

BarMesh build_bars(const v1::JobSpec& resolved, const Mesostructure& mesh, const ElasticBodies& bodies);

// An anchored end on a face stands for a plate, unless the test grips the bar there. False if it grips none.
bool release_gripped_anchors(const Loading& loading, BarMesh& bars);

}  // namespace ldpm
