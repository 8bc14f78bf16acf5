#pragma once

#include "core/output/snapshots.h"
#include "ldpm/v1/job.pb.h"

// The [output] and [solver] tables of a job.
namespace ldpm {

void resolve_output(v1::JobSpec& job);

void resolve_solver(v1::Solver& solver);

SolverSettings solver_settings(const v1::Solver& solver);
SnapshotSettings snapshot_settings(const v1::JobSpec& resolved);

}  // namespace ldpm
