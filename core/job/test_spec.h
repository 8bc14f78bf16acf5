#pragma once

#include "core/geometry/mesostructure.h"
#include "core/loading/loading.h"
#include "spec/messages.h"

// The [test] table of a job.
namespace ldpm {

void resolve_test(v1::JobSpec& job);

Loading build_loading(const v1::JobSpec& resolved, const Mesostructure& mesh);

}  // namespace ldpm
