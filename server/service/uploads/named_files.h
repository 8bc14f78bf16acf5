#pragma once

#include <set>
#include <string>

#include "ldpm/v1/service.pb.h"

namespace ldpm {

// Those of the `uploaded` files that the header's job, study or fit names, or that lie in a folder that it names.
std::set<std::string> named_files(const v1::JobHeader& header, const std::set<std::string>& uploaded);

}  // namespace ldpm
