#pragma once

#include "core/models/compiled_job.h"
#include "ldpm/v1/job.pb.h"

// The [test] table of a job.
namespace ldpm {

const StandardTest& kind_of(const v1::Test& test);

void resolve_test(v1::Test& test, const v1::Solver& solver);

TestSpec compile_test(const v1::JobSpec& resolved, std::span<const BarRow> bars);

}  // namespace ldpm
