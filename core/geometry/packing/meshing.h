#pragma once

#include <array>
#include <variant>

#include "core/geometry/packing/generate.h"

namespace ldpm {

// As in pack(). The first is the paper's, and each of the others is for a mix that jams at the one before.
inline constexpr std::array kClearances = {1.0, 0.5, 0.25, 0.1};

// The sizes that the rules for surface nodes and for gaps are scaled by.
struct Scales {
  double surface;
  double least_distance;  // between surface nodes, over `surface`
  double gap;
};

Scales scales_of(const Grading& grading, Tessellation tessellation);

// When attempts fail in several ways, the last of these is the one to report.
enum class MeshingFailure { kCutsItself, kNotFilled, kCrashed, kJammed };

using Meshing = std::variant<Mesostructure, MeshingFailure>;

// Makes a surface, packs it and fills it with tets: by the paper's rules if they serve, and else by laxer ones. The
// shape and the grading must have passed estimate_size().
Meshing try_meshing(const Shape& shape, const Grading& grading, std::uint64_t seed, const MeshOptions& options);

}  // namespace ldpm
