#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "core/geometry/mesostructure.h"

namespace ldpm {

struct MeshFault {
  enum class Place { kNode, kTet };
  Place place;
  std::size_t index;
  std::string cause;
};

// The first reason why the tets do not fill a solid. Each tet must name four different nodes that exist.
std::optional<MeshFault> find_fault(const Mesostructure& mesh);

}  // namespace ldpm
