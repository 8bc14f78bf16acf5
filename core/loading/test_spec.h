#pragma once

#include "core/loading/loading.h"
#include "core/loading/specimen/specimen.h"
#include "ldpm/v1/test.pb.h"

// The [test] table of a job. Faults are thrown as InputError.
namespace ldpm {

void resolve_test(v1::Test& test, const v1::Solver& solver);

// The plates of deformable platens are added to `bodies`.
Loading build_loading(const v1::Test& resolved, const Specimen& specimen, ElasticBodies& bodies);

// For a specimen that is not meshed yet. It throws only for a mechanism, since other faults may be those of the skin.
void foresee_mechanism(const v1::Test& resolved, const Specimen& specimen);

}  // namespace ldpm
