#pragma once

#include <array>
#include <cstddef>

namespace ldpm {

// Facets are stored sixteen abreast on every instruction set, so that their layout does not depend on the machine.
inline constexpr std::size_t kLanes = 16;

struct alignas(64) Lanes : std::array<float, kLanes> {};

// The most facets around one edge that a law is given at a time.
inline constexpr std::size_t kMaxRows = 24;

}  // namespace ldpm
