#pragma once

#include "core/compile/compile.h"

namespace ldpm {

// How a job that would take `seconds` on one core could be made quicker. A quick job gets none.
std::vector<std::string> suggestions_for(const v1::JobSpec& given, const std::filesystem::path& inputs,
                                         const CompiledJob& job, double seconds);

}  // namespace ldpm
