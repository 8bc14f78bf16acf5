#pragma once

#include <string>
#include <string_view>

#include "ldpm/v1/job.pb.h"

namespace ldpm {

// Throws InputError, naming the file and the line.
v1::JobSpec read_material_file(std::string_view bytes, const std::string& name);

}  // namespace ldpm
