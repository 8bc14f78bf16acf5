#pragma once

#include <filesystem>

#include "spec/messages.h"

namespace ldpm {

namespace v1 {
class Validation;
}

// Checks a job as far as can be done quickly, resolves it and estimates what it needs.
v1::Validation validate(const v1::JobSpec& spec, const std::filesystem::path& inputs);

}  // namespace ldpm
