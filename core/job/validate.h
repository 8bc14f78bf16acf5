#pragma once

#include <filesystem>
#include <string>

#include "ldpm/v1/report.pb.h"

namespace ldpm {

// Compiles a job, checks it as far as can be done quickly, and estimates what it needs. A mesh that it generates
// on the way is left in `mesh_file` for the run.
v1::Validation validate(const v1::JobSpec& given, const std::filesystem::path& inputs,
                        const std::filesystem::path& mesh_file = {});

// How to make the job need less memory, in the keys that it has.
std::string memory_advice(const v1::JobSpec& job);

}  // namespace ldpm
