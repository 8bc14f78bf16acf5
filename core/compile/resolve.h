#pragma once

#include "ldpm/v1/job.pb.h"

namespace ldpm {

// Fills in the preset and the defaults, and turns what it can into the law's own parameters. Resolving a resolved job
// changes nothing. `given` has passed check_schema. Throws InputError for keys that are missing or do not go together.
v1::JobSpec resolve(const v1::JobSpec& given);

}  // namespace ldpm
