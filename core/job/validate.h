#pragma once

#include <filesystem>
#include <string>

#include "spec/messages.h"

namespace ldpm {

namespace v1 {
class Validation;
}

// Checks a job as far as can be done quickly, resolves it and estimates what it needs.
v1::Validation validate(const v1::JobSpec& spec, const std::filesystem::path& inputs);

// How to make the job need less memory, in the keys that it has.
std::string memory_advice(const v1::JobSpec& spec);

}  // namespace ldpm
