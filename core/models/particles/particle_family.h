#pragma once

#include <filesystem>

#include "core/solvers/structure.h"
#include "spec/messages.h"

namespace ldpm {

// If the job gives young_modulus, that is replaced by the normal_modulus that gives it on this mesh. Throws InputError.
Model build_model(v1::JobSpec& resolved, const std::filesystem::path& inputs);

}  // namespace ldpm
