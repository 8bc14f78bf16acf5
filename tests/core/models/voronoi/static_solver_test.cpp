#include "core/models/voronoi/solver/static_solver.h"

#include <gtest/gtest.h>

#include <map>
#include <numeric>

#include "core/solvers/driver.h"
#include "tests/core/oracle/fixtures.h"

namespace ldpm {
namespace {

double volume_of(const VoronoiCells& cells) { return std::accumulate(cells.volumes.begin(), cells.volumes.end(), 0.0); }

TEST(StaticSolver, RefinesWithoutTouchingDamageOrLosingVolume) {
  const auto model =
      model_from<CellModel>(R"(preset: "voronoi-concrete" voronoi { adaptive: true fine_radius: 35 coarse_radius: 60 }
      specimen { shape: SHAPE_BOX size: [300, 40, 110] notches { face: FACE_BOTTOM depth: 30 width: 4 } }
      test { kind: KIND_THREE_POINT_BENDING control: "cmod" displacement: 0.05 })");
  Driver driver(model);
  const auto& solver = dynamic_cast<const StaticSolver&>(driver.solver());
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
  while (!driver.finished()) {
    const auto before = damaged();
    const std::uint32_t refinements = solver.nuclei().refinements;
    driver.step();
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
