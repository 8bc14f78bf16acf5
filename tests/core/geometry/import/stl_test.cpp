#include "core/geometry/import/stl.h"

#include <gmock/gmock.h>

#include <algorithm>

#include "common/input_error.h"
#include "core/geometry/packing/generate.h"
#include "tests/core/geometry/bracket.h"

namespace ldpm {
namespace {

using testing::HasSubstr;

const Grading kCoarseMix{6, 12, 0.5, 0.6};

std::string binary(const std::vector<Vec3>& corners) {
  std::string bytes = "solid, as some binary headers begin";
  bytes.resize(80, ' ');
  const auto put = [&](auto value) { bytes.append(reinterpret_cast<const char*>(&value), sizeof value); };
  put(static_cast<std::uint32_t>(corners.size() / 3));
  for (std::size_t i = 0; i < corners.size(); ++i) {
    if (i % 3 == 0) bytes.append(12, '\0');
    for (int axis = 0; axis < 3; ++axis) put(static_cast<float>(corners[i][axis]));
    if (i % 3 == 2) bytes.append(2, '\0');
  }
  return bytes;
}

std::string ascii(const std::vector<Vec3>& corners) {
  std::string text = "SOLID part\r\n";
  for (std::size_t i = 0; i < corners.size(); ++i) {
    text += i % 3 == 0 ? "facet normal 0 0 0\r\n outer loop\r\n  Vertex" : "\tvertex";
    for (int axis = 0; axis < 3; ++axis) text += " " + std::to_string(corners[i][axis]);
    text += i % 3 == 2 ? "\r\n endloop\r\nendfacet\r\n" : "\r\n";
  }
  return text + "endsolid part";
}

Mesostructure mesh_of(const std::string& bytes, double unit = 1) {
  return generate_mesostructure(Polyhedron{solid_surface(parse_stl(bytes, "a.stl"), unit, "a.stl")}, kCoarseMix, 1);
}

std::string stl_refusal(const std::string& bytes, double unit = 1) {
  try {
    mesh_of(bytes, unit);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

std::vector<Vec3> with_copy(std::vector<Vec3> corners, double scale, const Vec3& shift) {
  for (const Vec3& corner : std::vector(corners)) corners.push_back(scale * corner + shift);
  return corners;
}

TEST(Stl, CornersAndSpacingDoNotDependOnTheTriangles) {
  for (const int sides : {24, 600}) {
    const Mesostructure mesh = mesh_of(sides == 24 ? ascii(bracket_corners(sides)) : binary(bracket_corners(sides)));
    for (const Vec3& corner : {Vec3{45, 45, 0}, {45, 45, 30}, {70, 0, 0}, {0, 70, 30}}) {
      EXPECT_EQ(std::ranges::count(mesh.positions, corner), 1);
    }
    const double area = 2 * (4275 - 314) + 30 * (280 + 63);
    EXPECT_NEAR((mesh.positions.size() - aggregate_count(mesh)) / (area / 81), 1, 0.25);
  }
}

TEST(Stl, WindingIsRepaired) {
  const double volume = volume_of(mesh_of(binary(bracket_corners(24))));
  for (const std::size_t every : {3, 12}) {
    std::vector<Vec3> corners = bracket_corners(24);
    for (std::size_t i = 0; i < corners.size(); i += every) std::swap(corners[i], corners[i + 1]);
    EXPECT_NEAR(volume_of(mesh_of(binary(corners))) / volume, 1, 1e-9);
  }
}

TEST(Stl, AShellInsideIsACavity) {
  const double volume = volume_of(solid_surface(bracket_corners(24), 1, ""));
  EXPECT_NEAR(volume_of(mesh_of(binary(with_copy(bracket_corners(24), 0.25, {45, 8, 11})), 2)) / (8 * volume),
              1 - 1.0 / 64, 1e-6);
}

TEST(Stl, FaultsAreRefusedWithTheReason) {
  const std::vector<Vec3> good = bracket_corners(24);
  EXPECT_THAT(stl_refusal(binary({good.begin() + 3, good.end()})), HasSubstr("a.stl: is open"));
  EXPECT_THAT(stl_refusal(binary(with_copy(good, 1, {3, 4, 5}))), HasSubstr("intersects itself"));
  EXPECT_THAT(stl_refusal(binary(with_copy(good, 1, {100, 0, 0}))), HasSubstr("separate body"));
  EXPECT_THAT(stl_refusal(binary(with_copy(good, 1, {}))), HasSubstr("doubled triangles"));
  EXPECT_THAT(stl_refusal(binary(with_copy(good, NAN, {}))), HasSubstr("not a number"));
  EXPECT_THAT(stl_refusal(binary(good), 0.001), HasSubstr("specimen.unit looks wrong"));
  EXPECT_THAT(stl_refusal(binary(good), 1000), HasSubstr("far too large"));
  EXPECT_THAT(stl_refusal(binary(good).substr(0, 999)), HasSubstr("cut short"));
  EXPECT_THAT(stl_refusal(ascii(good).substr(0, ascii(good).rfind("facet normal"))), HasSubstr("cut short"));
  EXPECT_THAT(stl_refusal("solid\nvertex 1 2 x\n"), HasSubstr("a.stl:2:"));
  EXPECT_THAT(stl_refusal(binary({})), HasSubstr("no triangles"));
  EXPECT_THAT(stl_refusal(binary(std::vector<Vec3>(3 * kMaxStlTriangles + 3))), HasSubstr("over the limit"));
  EXPECT_THAT(stl_refusal("size,passing\n"), HasSubstr("not an STL file"));
}

}  // namespace
}  // namespace ldpm
