#pragma once

#include <filesystem>
#include <string>

#include "spec/messages.h"

namespace ldpm {

namespace v1 {
class Validation;
}

// Checks a job as far as can be done quickly, resolves it and estimates what it needs. A mesh that it generates
// on the way is left in `mesh_file` for the run.
v1::Validation validate(const v1::JobSpec& spec, const std::filesystem::path& inputs,
                        const std::filesystem::path& mesh_file = {});

// The same for a job whose material a fit is about to find. It does not matter which aggregate its preset was made for.
v1::Validation validate_for_fit(const v1::JobSpec& spec, const std::filesystem::path& inputs);

// How to make the job need less memory, in the keys that it has.
std::string memory_advice(const v1::JobSpec& spec);

}  // namespace ldpm
