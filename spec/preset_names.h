#pragma once

#include <array>
#include <string_view>

namespace ldpm {

// For programs that do not link the core. core/models/families.cpp holds the values, and checks this list.
inline constexpr std::array<std::string_view, 7> kPresetNames = {
    "concrete-benchmark",     "concrete-2011-a", "concrete-2011-b", "concrete-2011-c",
    "bleurswiller-sandstone", "csl-ballatore",   "voronoi-concrete"};

}  // namespace ldpm
