#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "spec/messages.h"

namespace ldpm {

// Tries the test on the skin of a specimen that is too large to mesh for a check. A fault is only a warning, since the
// skin's nodes are not the mesh's.
std::optional<std::string> foreseen_failure(const v1::JobSpec& resolved, const std::filesystem::path& inputs);

}  // namespace ldpm
