#pragma once

#include <string>
#include <string_view>

#include "core/geometry/import/inp_materials.h"
#include "core/geometry/mesostructure.h"

namespace ldpm {

inline constexpr std::size_t kMaxInpBytes = std::size_t{256} << 20;

struct InpMesh {
  Mesostructure mesh;  // only the nodes that tets use, in the file's unit and with no diameters
  InpMaterial material;
};

// Reads one part of C3D4 tets from an Abaqus input file, where its instance puts it. A keyword that could change the
// mesh is honoured or refused. Throws InputError, naming `file`.
InpMesh parse_inp(std::string_view bytes, const std::string& file);

}  // namespace ldpm
