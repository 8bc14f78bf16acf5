#pragma once

#include "core/solver/model.h"
#include "spec/messages.h"

// The [test] and [solver] tables of a job.
namespace ldpm {

void resolve_test(v1::JobSpec& job);

Loading build_loading(const v1::JobSpec& resolved, const Mesostructure& mesh);

SolverSettings solver_settings(const v1::JobSpec& resolved);

}  // namespace ldpm
