#pragma once

#include "spec/messages.h"

// The [output] table of a job.
namespace ldpm {

void resolve_output(v1::JobSpec& job);

}  // namespace ldpm
