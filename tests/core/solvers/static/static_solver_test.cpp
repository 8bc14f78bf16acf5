#include "core/solvers/static/static_solver.h"

#include <gtest/gtest.h>

#include <map>
#include <numeric>

#include "core/base/random.h"
#include "tests/core/oracle/fixtures.h"
#include "tests/core/oracle/scalar_struts.h"

namespace ldpm {
namespace {

double volume_of(const VoronoiCells& cells) { return std::accumulate(cells.volumes.begin(), cells.volumes.end(), 0.0); }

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
    EXPECT_NEAR(volume_of(cells), exact, (std::holds_alternative<Dogbone>(shape) ? 1e-4 : 1e-7) * exact) << seed;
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

TEST(DamageLaw, FollowsTheOraclesBoundaryInEveryDirection) {
  const ConfinementShearParameters material = ballatore_parameters();
  const OracleBoundary boundary(material);
  const double modulus = material.elastic.normal_modulus;
  for (double angle = -1.5; angle < 1.57; angle += 0.05) {
    ContactHistory history;
    for (double strain = 1e-5; strain < 0.02; strain *= 1.3) {
      history = DamageLaw(material).after(history, strain * std::sin(angle), std::pow(strain * std::cos(angle), 2), 14);
      const double max_strain = angle > 0 ? strain : strain * std::cos(angle);
      const double expected = std::min(modulus * strain, boundary.at(angle, strain, max_strain, modulus, 14, 0));
      // Where the boundary hardens faster than the strain grows, the damage holds.
      if (expected > (1 - history.damage) * modulus * strain * (1 + 1e-9) && angle < -1) continue;
      ASSERT_NEAR((1 - history.damage) * modulus * strain, expected, 1e-6 * boundary.strength(angle))
          << angle << " " << strain;
    }
  }
}

TEST(StaticSolver, RefinesWithoutTouchingDamageOrLosingVolume) {
  const auto model =
      model_from<CellModel>(R"(preset: "voronoi-concrete" voronoi { adaptive: true fine_radius: 35 coarse_radius: 60 }
      specimen { shape: SHAPE_BOX size: [300, 40, 110] notches { face: FACE_BOTTOM depth: 30 width: 4 } }
      test { kind: KIND_THREE_POINT_BENDING control: "cmod" displacement: 0.05 })");
  StaticSolver solver(model);
  const auto damaged = [&] {
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::pair<CellContact, double>> found;
    for (std::size_t i = 0; i < solver.cells().contacts.size(); ++i) {
      const CellContact& contact = solver.cells().contacts[i];
      const double damage = solver.state().history[i].damage;
      if (damage > 0)
        found[{solver.nuclei().points[contact.from].id, solver.nuclei().points[contact.to].id}] = {contact, damage};
    }
    return found;
  };
  int refinements_of_damage = 0;
  while (!solver.finished()) {
    const auto before = damaged();
    const std::uint32_t refinements = solver.nuclei().refinements;
    solver.step();
    if (solver.nuclei().refinements == refinements) continue;
    EXPECT_NEAR(volume_of(solver.cells()), 300 * 40 * 110 - 30 * 4 * 40, 0.01);
    const auto after = damaged();
    ASSERT_EQ(after.size(), before.size());
    for (const auto& [ids, old] : before) {
      const auto& [contact, damage] = after.at(ids);
      EXPECT_EQ(damage, old.second);
      EXPECT_NEAR(contact.area, old.first.area, 1e-8);
      EXPECT_LT(norm(contact.from_arm - old.first.from_arm), 1e-6);
    }
    refinements_of_damage += before.empty() ? 0 : 1;
  }
  EXPECT_GE(refinements_of_damage, 2);
}

}  // namespace
}  // namespace ldpm
