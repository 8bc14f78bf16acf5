#pragma once

#include <filesystem>

#include "core/geometry/mesostructure.h"

namespace ldpm {

// The files of the FreeCAD LDPM preprocessor, from which import_mesh gives the same mesh to the last bit.
void write_mesh_data(const std::filesystem::path& folder, const Mesostructure& mesh);

// particles.vtu, tets.vtu and cells.vtu
void write_mesh_grids(const std::filesystem::path& folder, const Mesostructure& mesh);

}  // namespace ldpm
