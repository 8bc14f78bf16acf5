#pragma once

#include <array>
#include <string_view>
#include <utility>

namespace ldpm {

// Each preset and its law, for programs that do not link the core. A test holds this list to the model families.
inline constexpr auto kPresetLaws = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"concrete-benchmark", "concrete"},
    {"concrete-2011-a", "concrete"},
    {"concrete-2011-b", "concrete"},
    {"concrete-2011-c", "concrete"},
    {"bleurswiller-sandstone", "granular-rock"},
    {"csl-ballatore", "confinement-shear"},
    {"voronoi-concrete", "voronoi-damage"},
});
inline constexpr std::string_view kDefaultLaw = "concrete";

}  // namespace ldpm
