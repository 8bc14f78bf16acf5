#pragma once

#include <string>
#include <vector>

#include "spec/messages.h"

namespace ldpm {

// A sentence for each value that no concrete or rock has, and that was most likely meant in another unit.
std::vector<std::string> unlikely_values(const v1::JobSpec& resolved);

}  // namespace ldpm
