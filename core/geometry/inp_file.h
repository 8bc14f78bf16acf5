#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/geometry/mesostructure.h"
#include "core/material/elasticity.h"

namespace ldpm {

inline constexpr std::size_t kMaxInpBytes = std::size_t{256} << 20;

struct InpMesh {
  Mesostructure mesh;  // only the nodes that tets use, with no diameters
  std::optional<ElasticConstants> constants;
};

// Reads one part of C3D4 tets from an Abaqus input file, with its *Elastic and its instance's translation. Other
// keywords are passed over. Throws InputError, naming `file`.
InpMesh parse_inp(std::string_view bytes, const std::string& file);

}  // namespace ldpm
