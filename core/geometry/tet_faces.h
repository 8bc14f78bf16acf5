#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "core/geometry/mesostructure.h"

namespace ldpm {

// Positive if the first three corners run anticlockwise as seen from the fourth.
double signed_volume(std::span<const Vec3> positions, const Tet& tet);

// Its nodes in ascending order.
Tet ascending(Tet tet);

// A face as one tet sees it.
struct TetFace {
  Triangle nodes;  // ascending
  NodeIndex apex;  // the tet's fourth node
  std::uint32_t tet;
};

// Calls `visit` once for each distinct face, with the tets that share it in their order.
void for_each_face(const Mesostructure& mesh, const std::function<void(std::span<const TetFace>)>& visit);

// Whether the apex is on the side that the normal of `face.nodes` points to.
bool apex_in_front(const Mesostructure& mesh, const TetFace& face);

}  // namespace ldpm
