#pragma once

#include <filesystem>

#include "core/mechanics/field_sink.h"

namespace ldpm {

// Writes the patches that `source` gives to its sink as one unstructured grid (.vtu). The file appears once it is
// whole.
void write_vtu(const std::filesystem::path& path, const PatchSource& source);

}  // namespace ldpm
