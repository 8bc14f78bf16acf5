#pragma once

#include <vector>

#include "spec/messages.h"

namespace ldpm {

// Checks each field of a job against its Rule, and stops at 100 problems. Rules between fields are the worker's.
std::vector<v1::Problem> check_schema(const v1::JobSpec& spec);

// The same for any message whose fields carry rules.
std::vector<v1::Problem> check_rules(const pb::Message& message);

}  // namespace ldpm
