#pragma once

#include <filesystem>

#include "core/solver/model.h"
#include "spec/messages.h"

namespace ldpm {

// Throws InputError.
Model build_model(const v1::JobSpec& resolved, const std::filesystem::path& inputs);

}  // namespace ldpm
