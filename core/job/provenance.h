#pragma once

#include <string>
#include <vector>

#include "ldpm/v1/job.pb.h"

// What a reader should be told of a resolved job.
namespace ldpm {

// Where its material came from, to follow "The material is ".
std::string material_origin(const v1::JobSpec& resolved);

// What it has that none of the validated tests had, a phrase each.
std::vector<std::string> untested_features(const v1::JobSpec& resolved);

}  // namespace ldpm
