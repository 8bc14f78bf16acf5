#pragma once

#include <string>
#include <vector>

#include "spec/messages.h"

namespace ldpm {

// A sentence for each key of the test that is allowed, but cannot change the result.
std::vector<std::string> idle_keys(const v1::JobSpec& resolved);

}  // namespace ldpm
