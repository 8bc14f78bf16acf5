#pragma once

#include <filesystem>

#include "core/base/summary.h"
#include "core/geometry/mesostructure.h"

namespace ldpm {

// Writes cell-sizes.csv, the distribution of the interior cells' diameters, and adds its mean and range to the summary.
void write_cell_sizes(const std::filesystem::path& folder, const Mesostructure& mesh, Summary& summary);

}  // namespace ldpm
