#include "core/geometry/packing/packing.h"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>

#include "core/base/child_process.h"
#include "core/base/random.h"
#include "core/geometry/packing/grading.h"
#include "core/geometry/packing/tetrahedralize.h"

namespace ldpm {
namespace {

// An L of three 20 mm squares, 20 mm high. Its re-entrant edge is at x = y = 20.
Surface l_shape() {
  Surface surface;
  for (const double z : {0, 20}) {
    surface.vertices.insert(surface.vertices.end(),
                            {{20, 20, z}, {20, 40, z}, {0, 40, z}, {0, 0, z}, {40, 0, z}, {40, 20, z}});
  }
  for (NodeIndex a = 0; a < 6; ++a) {
    const NodeIndex b = (a + 1) % 6;
    surface.triangles.insert(surface.triangles.end(), {{a, b, b + 6}, {a, b + 6, a + 6}});
    if (a > 0 && b > 0) surface.triangles.insert(surface.triangles.end(), {{0, b, a}, {6, a + 6, b + 6}});
  }
  return surface;
}

double depth_in_l_shape(const Vec3& point) {
  const auto [x, y, z] = point;
  return std::min({x, y, z, 40 - x, 40 - y, 20 - z, std::hypot(std::max(20 - x, 0.0), std::max(20 - y, 0.0))});
}

TEST(Packing, ParticlesKeepTheirGapsInsideANonConvexSurface) {
  const Surface surface = l_shape();
  EXPECT_TRUE(rc::check([&](std::uint64_t seed) {
    Random random(seed);
    // The denser of these mixes have to be pushed apart.
    const std::vector<double> diameters = sample_diameters({5, 10, 0.5, random.between(0.3, 0.9)}, 24000, random);
    std::optional<Mesostructure> mesh = pack(surface, diameters, 5, random);
    RC_ASSERT(mesh.has_value());
    RC_ASSERT(aggregate_count(*mesh) == diameters.size());
    double least_room = HUGE_VAL;
    for (std::size_t a = surface.vertices.size(); a < mesh->positions.size(); ++a) {
      least_room = std::min(least_room, depth_in_l_shape(mesh->positions[a]) - mesh->diameters[a] / 2);
      for (std::size_t b = 0; b < a; ++b) {
        const double contact = (mesh->diameters[a] + (mesh->diameters[b] > 0 ? mesh->diameters[b] : 5.5)) / 2;
        least_room = std::min(least_room, norm(mesh->positions[a] - mesh->positions[b]) - contact - 1);
      }
    }
    RC_ASSERT(least_room > -1e-9);
    RC_ASSERT(tetrahedralize(surface, *mesh) == Filling::kFilled);
    RC_ASSERT(std::abs(volume_of(*mesh) - 24000) < 1e-6);
    RC_ASSERT(std::abs(volume_of(Surface{mesh->positions, boundary_of(*mesh)}) - 24000) < 1e-6);
  }));
}

TEST(Packing, AParticleWiderThanTheSolidDoesNotFit) {
  Random random(1);
  EXPECT_FALSE(pack(l_shape(), std::vector{21.0}, 5, random));
}

TEST(Packing, GivesUpOnParticlesThatJam) {
  Random random(1);
  EXPECT_FALSE(pack(l_shape(), std::vector(180, 5.0), 5, random));  // 85% of the volume, with their gaps
}

TEST(Tetrahedralize, RefusesAnOpenSurfaceAndAPointOutside) {
  Surface surface = l_shape();
  Mesostructure mesh{surface.vertices, std::vector(12, 0.0)};
  mesh.positions.push_back({29, 28, 10});
  mesh.diameters.push_back(1);
  EXPECT_EQ(tetrahedralize(surface, mesh), Filling::kFailed);
  mesh.positions.back() = {9, 8, 10};
  EXPECT_EQ(tetrahedralize(surface, mesh), Filling::kFilled);
  surface.triangles.pop_back();
  EXPECT_EQ(tetrahedralize(surface, mesh), Filling::kFailed);
}

TEST(Tetrahedralize, OutlivesACrashOnASurfaceThatCutsItself) {
  Surface surface = l_shape();
  surface.vertices[6] = {-7, 9, 11};
  Mesostructure mesh{surface.vertices, std::vector(12, 0.0)};
  EXPECT_EQ(tetrahedralize(surface, mesh), Filling::kCrashed);
}

TEST(ChildProcess, HandsBackItsBytesOrItsFate) {
  EXPECT_EQ(run_in_child([] { return std::string(200'000, 'm'); }, 5), std::string(200'000, 'm'));
  EXPECT_FALSE(run_in_child([]() -> std::string { std::abort(); }, 5));
  EXPECT_THROW(run_in_child([]() -> std::string { throw std::bad_alloc(); }, 5), std::bad_alloc);
}

}  // namespace
}  // namespace ldpm
