#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/geometry/mesostructure.h"

namespace ldpm {

struct ImportedMesh {
  Mesostructure mesh;
  double min_size;  // the d0 that was used, mm
};

// Reads the folder `root`/`name`, as the FreeCAD LDPM preprocessor writes it. d0 is `min_size`, else minPar_sim or
// minPar of the .cwPar file, else the smallest aggregate. Throws InputError with the file (relative to `root`) and the
// line.
ImportedMesh import_mesh(const std::filesystem::path& root, const std::string& name, std::optional<double> min_size);

// A warning for each thing, such as fibres, that the folder's .cwPar file turns on and import_mesh does not read.
std::vector<std::string> features_left_out(const std::filesystem::path& root, const std::string& name);

}  // namespace ldpm
