#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "spec/messages.h"

namespace ldpm {

// Bars that cannot be built as they are drawn: those that overlap, lie on a face, or are anchored in the air. It needs
// no mesh.
std::vector<std::string> bar_warnings(const v1::JobSpec& resolved, const std::filesystem::path& inputs);

}  // namespace ldpm
