#include <gtest/gtest.h>

#include <algorithm>
#include <numbers>

#include "core/base/random.h"
#include "core/geometry/import/stl.h"
#include "core/geometry/packing/generate.h"

namespace ldpm {
namespace {

constexpr double kSide = 50;
constexpr double kQuarter = std::numbers::pi / 2;

// A cube whose edges are rounded in `steps` facets each; one makes a chamfer. With no radius it is plain.
std::vector<Vec3> eased_cube(double radius, int steps) {
  const int ring = steps + 1;
  const auto point = [&](int row, int column) {
    const int quadrant = column / ring % 4;
    const int rise = row < ring ? row - steps : row - ring;
    const double up = kQuarter * rise / steps;
    const double round = kQuarter * (quadrant + static_cast<double>(column % ring) / steps);
    const auto centre = [&](bool high) { return high ? kSide - radius : radius; };
    return Vec3{centre(quadrant % 3 == 0), centre(quadrant < 2), centre(row >= ring)} +
           radius * Vec3{std::cos(up) * std::cos(round), std::cos(up) * std::sin(round), std::sin(up)};
  };
  std::vector<Vec3> corners;
  const auto quad = [&](Vec3 a, Vec3 b, Vec3 c, Vec3 d) { corners.insert(corners.end(), {a, b, c, a, c, d}); };
  for (int row = 0; row + 1 < 2 * ring; ++row) {
    for (int i = 0; i < 4 * ring; ++i) quad(point(row, i), point(row, i + 1), point(row + 1, i + 1), point(row + 1, i));
  }
  for (const int row : {0, 2 * ring - 1})
    quad(point(row, 0), point(row, ring), point(row, 2 * ring), point(row, 3 * ring));
  return corners;
}

TEST(StlEdges, ChamferedAndRoundedCubesKeepTheirFacesAndVolume) {
  for (const auto& [radius, steps] : {std::pair(0.2, 1), {1, 1}, {1, 2}, {0.5, 4}, {3, 6}, {10, 8}}) {
    const Surface solid = solid_surface(eased_cube(radius, steps), 1, "a.stl");
    for (int seed = 1; seed <= 4; ++seed) {
      SCOPED_TRACE(testing::Message() << radius << " mm in " << steps << " steps, seed " << seed);
      const Mesostructure mesh = generate_mesostructure(Polyhedron{solid}, {6, 12, 0.5, 0.6}, seed);
      EXPECT_NEAR(volume_of(mesh) / volume_of(solid), 1, 1e-6);
      EXPECT_EQ(bounds_of(mesh.positions).low, bounds_of(solid.vertices).low);
      EXPECT_EQ(bounds_of(mesh.positions).high, bounds_of(solid.vertices).high);
      const Surface skin{mesh.positions, boundary_of(mesh)};
      double top = 0;
      for (const Triangle& face : skin.triangles) {
        const auto is_on_top = [&](NodeIndex node) { return mesh.positions[node].z == kSide; };
        if (std::ranges::all_of(face, is_on_top)) top += area_vector(skin, face).z;
      }
      EXPECT_GE(top, 0.9 * std::pow(kSide - 2 * radius, 2));
    }
  }
}

// Cuts one side of a triangle in two, and closes the gap with a triangle of no area `fillers` times over.
void add_t_junction(std::vector<Vec3>& corners, std::size_t triangle, double share, int fillers) {
  const Vec3 a = corners[3 * triangle];
  const Vec3 b = corners[3 * triangle + 1];
  const Vec3 c = corners[3 * triangle + 2];
  const Vec3 cut = a + share * (b - a);
  corners[3 * triangle + 1] = cut;
  corners.insert(corners.end(), {cut, b, c});
  for (int i = 0; i < fillers; ++i) corners.insert(corners.end(), {a, b, cut});
}

TEST(StlEdges, TrianglesOfNoAreaAndTJunctionsAreMended) {
  const Surface cube = solid_surface(eased_cube(0, 1), 1, "a.stl");
  for (int seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    std::vector<Vec3> corners;
    for (const auto [a, b, c] : cube.triangles)
      corners.insert(corners.end(), {cube.vertices[a], cube.vertices[b], cube.vertices[c]});
    for (int i = 0; i <= seed / 3; ++i) {
      add_t_junction(corners, static_cast<std::size_t>(12 * random.uniform()), random.between(0.3, 0.7), seed % 3);
    }
    // Turned and written to six digits, the corners are only nearly in line.
    for (Vec3& corner : std::span(corners).first(seed % 2 == 0 ? 0 : corners.size())) {
      const Vec3 turned{0.8 * corner.x - 0.6 * corner.y, 0.6 * corner.x + 0.8 * corner.y, corner.z};
      for (int axis = 0; axis < 3; ++axis) corner[axis] = std::round(1e4 * turned[axis]) / 1e4;
    }
    const Mesostructure mesh =
        generate_mesostructure(Polyhedron{solid_surface(corners, 1, "a.stl")}, {8, 16, 0.5, 0.6}, seed);
    EXPECT_NEAR(volume_of(mesh) / std::pow(kSide, 3), 1, 1e-5);
  }
}

}  // namespace
}  // namespace ldpm
