#include "core/geometry/cells/tessellation.h"

#include "core/geometry/import/data_file.h"
#include "core/geometry/import/mesh_import.h"
#include "tests/support/reference_data.h"

namespace ldpm {
namespace {

using PublishedTessellation = ReferenceTest;

template <std::size_t kColumns>
std::array<double, kColumns> next_row(DataFile& file) {
  std::array<double, kColumns> row{};
  EXPECT_TRUE(file.next_line());
  file.read_numbers(row, "numbers");
  return row;
}

double edge_length(const Mesostructure& mesh, const Facet& facet) {
  return norm(mesh.positions[facet.to] - mesh.positions[facet.from]);
}

TEST_F(PublishedTessellation, CubeHasThePreprocessorsFacetCorners) {
  const Mesostructure mesh = import_mesh(reference(), "meshes/cube", {}).mesh;
  DataFile file(reference(), "meshes/cube/LDPMgeo000-data-facetsVertices.dat");
  double worst = 0;
  for (const Tet& tet : mesh.tets) {
    for (const Facet& facet : facets_of(mesh, tet)) {
      for (const Vec3& corner : facet.corners) {
        const auto [x, y, z] = next_row<3>(file);
        worst = std::max(worst, norm(corner - Vec3{x, y, z}));
      }
    }
  }
  EXPECT_FALSE(file.next_line());
  EXPECT_LT(worst, 1e-6);
  RecordProperty("largest_error_mm", testing::PrintToString(worst));
}

TEST_F(PublishedTessellation, SingleTetHasThePreprocessorsFacets) {
  const Mesostructure mesh = import_mesh(reference(), "single-tet", {}).mesh;
  DataFile file(reference(), "single-tet/LDPM_debugIrregTet-data-facets.dat");
  for (const Facet& facet : facets_of(mesh, mesh.tets[0])) {
    const auto row = next_row<19>(file);
    const Vec3 normal = normalized(mesh.positions[facet.to] - mesh.positions[facet.from]);
    EXPECT_NEAR(edge_length(mesh, facet) * facet.projected_area / 3, row[4], 1e-8);
    EXPECT_NEAR(facet.projected_area, row[5], 1e-8);
    EXPECT_LT(norm(facet.centroid - Vec3{row[6], row[7], row[8]}), 1e-8);
    EXPECT_LT(norm(normal - Vec3{row[9], row[10], row[11]}), 1e-8);
  }
}

TEST_F(PublishedTessellation, FacetsAndCellsAddUpToThePrism) {
  const Mesostructure mesh = import_mesh(reference(), "meshes/prism", {}).mesh;
  double of_facets = 0;
  for (const Tet& tet : mesh.tets) {
    for (const Facet& facet : facets_of(mesh, tet)) of_facets += edge_length(mesh, facet) * facet.projected_area / 3;
  }
  double of_cells = 0;
  for (const Cell& cell : cells_of(mesh)) of_cells += cell.volume;
  EXPECT_NEAR(of_facets, 2e6, 1e-5);
  EXPECT_NEAR(of_cells, 2e6, 1e-5);
}

// With points for particles, the cell of a right-angled corner is a quarter of the tet, bounded by the midpoints of
// edges and the centroids of faces and tet. On unit legs, integration gives ∫x² = 161/4320 of its volume.
TEST(Tessellation, CornerCellHasTheInertiaOfTheClosedForm) {
  const Mesostructure mesh{{{5, 6, 7}, {7, 6, 7}, {5, 9, 7}, {5, 6, 11}}, {0, 0, 0, 0}, {{0, 1, 2, 3}}};
  const Cell cell = cells_of(mesh)[0];
  EXPECT_NEAR(cell.volume, 2.0 * 3 * 4 / 6 / 4, 1e-12);
  EXPECT_LT(norm(cell.inertia - 161.0 / 4320 * Vec3{9 + 16, 4 + 16, 4 + 9}), 1e-12);
}

}  // namespace
}  // namespace ldpm
