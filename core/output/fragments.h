#pragma once

#include <filesystem>

#include "core/solvers/model.h"

namespace ldpm {

// Writes fragments.csv: the pieces of concrete that cracks have parted, the heaviest first. Returns their figures.
Summary write_fragments(const std::filesystem::path& folder, const Model& model, std::span<const double> displacements,
                        std::span<const double> velocities);

}  // namespace ldpm
