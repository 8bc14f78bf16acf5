#pragma once

#include "core/models/compiled_job.h"

// The bars of a job. Faults are thrown as InputError.
namespace ldpm {

// Of every bar in every row, up to the limit on beams.
std::vector<BarPath> bar_paths(std::span<const BarRow> rows);

// Each straight piece, by its ends.
std::vector<std::array<Vec3, 2>> legs_of(const BarPath& path);

// What can be checked without a mesh. Returns about how many beams there will be, where nodes are `spacing` apart.
double preview_bars(std::span<const BarRow> rows, const Bounds& specimen, double spacing);

BarMesh build_bars(std::span<const BarRow> rows, const Mesostructure& mesh, const ElasticBodies& bodies,
                   const Symmetry& symmetry);

// An anchored end on a face stands for a plate, unless the test grips the bar there. False if it grips none.
bool release_gripped_anchors(const Loading& loading, BarMesh& bars);

}  // namespace ldpm
