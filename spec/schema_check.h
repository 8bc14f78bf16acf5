#pragma once

#include <vector>

#include "ldpm/v1/report.pb.h"
#include "spec/schema.h"

namespace ldpm {

// Checks each field of a job or a fit against its Rule, and stops at 100 problems. Rules between fields are the
// worker's.
std::vector<v1::Problem> check_schema(const pb::Message& message);

}  // namespace ldpm
