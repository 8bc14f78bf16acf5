#include <fstream>
#include <iostream>
#include <iterator>
#include <sstream>

#include "core/geometry/cells/tessellation.h"
#include "core/geometry/import/mesh_import.h"
#include "core/geometry/tet_strain.h"
#include "tests/core/oracle/lone_facets.h"
#include "tests/support/reference_data.h"

namespace ldpm {
namespace {

// The histories of one tet from the solver OAS, in SI units.
class SingleTet : public ReferenceTest, public testing::WithParamInterface<int> {
 protected:
  static std::vector<std::vector<double>> table(const std::string& name) {
    std::ifstream file(reference() / "single-tet" / (name + "_case" + std::to_string(GetParam()) + ".txt"));
    std::vector<std::vector<double>> rows;
    for (std::string line; std::getline(file, line);) {
      std::istringstream cells(line);
      if (!line.starts_with('#'))
        rows.emplace_back(std::istream_iterator<double>(cells), std::istream_iterator<double>());
    }
    return rows;
  }
};

constexpr ConcreteParameters kMaterial = {.elastic = {30000, 0.2},
                                          .fracture = {3, 7.5, 250, 0.2, 0},
                                          .compaction = {120, 0.33 * 30000, 0.1 * 30000, 3, 0.5, 5, 0.1, 0, 30000},
                                          .friction = {0.4, 0, 600}};

TEST_P(SingleTet, StressesMatchThePublishedHistory) {
  constexpr int kSubSteps = 20;
  const Mesostructure mesh = import_mesh(reference(), "single-tet", {}).mesh;
  const auto gradients = shape_gradients(mesh.positions, {0, 1, 2, 3});
  const auto facet_rows = table("elemental_stress_strain");
  const auto node_rows = table("nodal_displ_react");
  ASSERT_GE(facet_rows.size(), 300);

  double squared_error = 0;
  double largest = 0;
  for (std::size_t facet = 0; facet < 12; ++facet) {
    const auto [i, j] = kTetEdges[facet / 2];
    PerLane<double> lengths;
    lengths.fill(norm(mesh.positions[i] - mesh.positions[j]));
    LoneFacets law(make_kernel(kMaterial), lengths);
    Vec3 last_strain;
    double last_volumetric = 0;
    for (std::size_t row = 0; row < facet_rows.size(); ++row) {
      const double* cells = &facet_rows[row][2 + 6 * facet];
      const Vec3 stress = Vec3{cells[0], cells[1], cells[2]} / 1e6;
      const Vec3 strain{cells[3], cells[4], cells[5]};
      const double* u = &node_rows[row][2];
      double volumetric = 0;
      for (int node = 0; node < 4; ++node)
        volumetric += dot(gradients[node], 1e3 * Vec3{u[node], u[4 + node], u[8 + node]}) / 3;
      for (int step = 1; step <= kSubSteps; ++step) {
        const double share = static_cast<double>(step) / kSubSteps;
        law.set_strain(0, last_strain + share * (strain - last_strain), std::lerp(last_volumetric, volumetric, share));
        law.update();
      }
      last_strain = strain;
      last_volumetric = volumetric;
      squared_error += dot(law.stress(0) - stress, law.stress(0) - stress);
      largest = std::max({largest, std::abs(stress.x), std::abs(stress.y), std::abs(stress.z)});
    }
  }
  const double error = std::sqrt(squared_error / (36.0 * facet_rows.size())) / largest;
  std::cout << "RMS error " << 100 * error << "%\n";
  EXPECT_LE(error, 1e-3);
}

INSTANTIATE_TEST_SUITE_P(Cases, SingleTet, testing::Range(1, 8));

}  // namespace
}  // namespace ldpm
