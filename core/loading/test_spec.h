#pragma once

#include "core/loading/specimen/specimen.h"
#include "core/solvers/structure.h"
#include "spec/messages.h"

// The [test] and [solver] tables of a job.
namespace ldpm {

void resolve_test(v1::JobSpec& job);

// The plates of deformable platens are added to `bodies`.
Loading build_loading(const v1::JobSpec& resolved, const Specimen& specimen, ElasticBodies& bodies);

SolverSettings solver_settings(const v1::JobSpec& resolved);

}  // namespace ldpm
