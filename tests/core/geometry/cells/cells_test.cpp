#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "core/base/random.h"
#include "core/geometry/cells/matrix_centroid.h"
#include "core/geometry/cells/voronoi_cells.h"
#include "core/geometry/packing/generate.h"

namespace ldpm {
namespace {

TEST(VoronoiCells, FillEveryShapeAndNeverBridgeANotch) {
  using enum Notch::Face;
  const std::vector<Shape> shapes = {Box{{90, 50, 70}, {{kBottom, 30, 0.5, 40}, {kTop, 12, 6, 60}}}, Cylinder{70, 80},
                                     Cylinder{70, 80, {{kAround, 15, 2, 40}}}, Dogbone{{90, 40, 120}, 40, 80}};
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const Shape& shape = shapes[seed % shapes.size()];
    const VoronoiDomain domain = domain_of(shape);
    const Nuclei nuclei = scatter_nuclei(domain, {10}, seed);
    const VoronoiCells cells = tessellate(domain, nuclei, {10}, CellDetail::kTriangles);
    const double exact = measures_of(shape).volume;
    const double volume = std::accumulate(cells.volumes.begin(), cells.volumes.end(), 0.0);
    EXPECT_NEAR(volume, exact, (std::holds_alternative<Dogbone>(shape) ? 1e-4 : 1e-7) * exact) << seed;
    for (const CellContact& contact : cells.contacts) EXPECT_GT(contact.length, 9.99);
    if (seed % shapes.size() != 0) continue;
    for (const CellTriangle& triangle : cells.triangles) {
      const Vec3 middle = (triangle.corners[0] + triangle.corners[1] + triangle.corners[2]) / 3;
      const bool is_beside_notch = middle.z < 20 && std::abs(middle.x - 40) < 20;
      if (is_beside_notch) {
        EXPECT_EQ(middle.x < 40, nuclei.points[triangle.cell].position.x < 40) << seed;
      }
    }
  }
}

// What no nucleus sees is lost, which is little but beside a slot.
TEST(VoronoiCells, FillASkinAndNeverBridgeItsSlot) {
  const Grading sparse{.min_size = 4.5, .max_size = 4.5, .aggregate_fraction = 0.02, .classes = {{4.5, 1}}};
  const std::array<std::pair<Shape, double>, 4> shapes = {
      {{Box{{60, 50, 70}}, 1e-7},
       {Cylinder{70, 50}, 1e-3},
       {Dogbone{{90, 40, 120}, 40, 80}, 1e-2},
       {Box{{90, 50, 70}, {{Notch::Face::kBottom, 30, 0.5, 40}}}, 2e-2}}};
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    const auto& [shape, tolerance] = shapes[seed % shapes.size()];
    const Mesostructure mesh = generate_mesostructure(shape, sparse, seed);
    const VoronoiDomain domain = domain_of(mesh);
    const Nuclei nuclei = scatter_nuclei(domain, {10}, seed);
    const VoronoiCells cells = tessellate(domain, nuclei, {10});
    EXPECT_NEAR(std::accumulate(cells.volumes.begin(), cells.volumes.end(), 0.0) / volume_of(mesh), 1, tolerance)
        << seed;
    if (seed % shapes.size() != 3) continue;
    for (const CellContact& contact : cells.contacts) {
      const Vec3& from = nuclei.points[contact.from].position;
      const Vec3& to = nuclei.points[contact.to].position;
      EXPECT_TRUE(std::max(from.z, to.z) > 20 || (from.x < 40) == (to.x < 40)) << seed;
    }
  }
}

TEST(Nuclei, LeaveNoRoomForAnother) {
  const VoronoiDomain domain = domain_of(Box{{60, 60, 60}});
  const Nuclei nuclei = scatter_nuclei(domain, {10}, 1);
  Random random(2);
  for (int trial = 0; trial < 5000; ++trial) {
    const Vec3 point = 60 * Vec3{random.uniform(), random.uniform(), random.uniform()};
    ASSERT_TRUE(std::ranges::any_of(nuclei.points,
                                    [&](const Nucleus& nucleus) { return norm(nucleus.position - point) < 10; }));
  }
}

TEST(MatrixCentroid, IsThatOfRandomPointsOutsideTheSpheres) {
  const std::array<Sphere, 4> corners = {{{{0, 0, 0}, 4}, {{10, 1, 0}, 2.5}, {{4, 9, 0}, 0}, {{3, 4, 9}, 3}}};
  for (const std::size_t count : {3, 4}) {
    Random random(1);
    Vec3 sum;
    double kept = 0;
    for (int i = 0; i < 200000; ++i) {
      Vec3 point;
      double total = 0;
      for (std::size_t k = 0; k < count; ++k) {
        const double weight = -std::log(1 - random.uniform());
        point += weight * corners[k].centre;
        total += weight;
      }
      point = point / total;
      if (std::ranges::any_of(corners,
                              [&](const Sphere& sphere) { return norm(point - sphere.centre) < sphere.radius; }))
        continue;
      sum += point;
      ++kept;
    }
    const Vec3 exact =
        count == 4 ? matrix_centroid(corners) : matrix_centroid(std::array{corners[0], corners[1], corners[2]});
    EXPECT_LT(norm(sum / kept - exact), 0.015) << count;
  }
}

}  // namespace
}  // namespace ldpm
