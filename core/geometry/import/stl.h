#pragma once

#include <string>
#include <string_view>

#include "core/geometry/surface/surface.h"

// Both functions throw InputError, naming `file`.
namespace ldpm {

inline constexpr std::size_t kMaxStlBytes = std::size_t{256} << 20;
inline constexpr std::size_t kMaxStlTriangles = 1'000'000;

// The corners, three to a triangle, of an ASCII or binary STL file.
std::vector<Vec3> parse_stl(std::string_view bytes, const std::string& file);

// The surface of the one solid that the triangles enclose, wound outwards and scaled by `unit`, in mm.
Surface solid_surface(std::vector<Vec3> corners, double unit, const std::string& file);

}  // namespace ldpm
