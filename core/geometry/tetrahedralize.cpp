#include "core/geometry/tetrahedralize.h"

#include <tetgen.h>

#include <algorithm>
#include <mutex>
#include <new>

#include "core/geometry/mesh_faults.h"
#include "core/geometry/solid.h"

namespace ldpm {
namespace {

constexpr int kTetGenOutOfMemory = 1;

// `input` owns the arrays, and frees them with delete[].
void describe(const Surface& surface, std::span<const Vec3> points, tetgenio& input) {
  input.pointlist = new double[3 * points.size()];
  input.numberofpoints = static_cast<int>(points.size());
  for (std::size_t i = 0; i < 3 * points.size(); ++i) input.pointlist[i] = points[i / 3][static_cast<int>(i % 3)];

  input.facetlist = new tetgenio::facet[surface.triangles.size()]();
  for (const auto [a, b, c] : surface.triangles) {
    tetgenio::facet& facet = input.facetlist[input.numberoffacets++];
    facet.polygonlist = new tetgenio::polygon[1]();
    facet.numberofpolygons = 1;
    facet.polygonlist->vertexlist = new int[3]{static_cast<int>(a), static_cast<int>(b), static_cast<int>(c)};
    facet.polygonlist->numberofvertices = 3;
  }
}

// Empty if TetGen fails, or adds or drops a point.
std::vector<Tet> run_tetgen(const Surface& surface, std::span<const Vec3> points) {
  static std::mutex tetgen_globals;
  const std::lock_guard lock(tetgen_globals);
  tetgenio input;
  tetgenio output;
  describe(surface, points, input);
  try {
    char switches[] = "pYQ";  // fill a surface, leave its triangles whole, print nothing
    ::tetrahedralize(switches, &input, &output);
  } catch (int code) {
    if (code == kTetGenOutOfMemory) throw std::bad_alloc();
    return {};
  }
  if (output.numberofpoints != input.numberofpoints ||
      !std::equal(input.pointlist, input.pointlist + 3 * points.size(), output.pointlist)) {
    return {};
  }
  std::vector<Tet> tets(output.numberoftetrahedra);
  for (std::size_t i = 0; i < tets.size(); ++i) std::copy_n(output.tetrahedronlist + 4 * i, 4, tets[i].begin());
  return tets;
}

// TetGen fills closed cavities too.
void empty_cavities(const Surface& surface, Mesostructure& mesh) {
  const Solid solid(surface, 2 * std::sqrt(area_of(surface) / static_cast<double>(surface.triangles.size())));
  const std::vector<Vec3>& at = mesh.positions;
  std::erase_if(mesh.tets, [&](const Tet& tet) {
    // Uneven weights keep the point from lying right below an edge.
    return !solid.contains(0.2113 * at[tet[0]] + 0.2371 * at[tet[1]] + 0.2657 * at[tet[2]] + 0.2859 * at[tet[3]]);
  });
}

}  // namespace

bool tetrahedralize(const Surface& surface, Mesostructure& mesh) {
  const double volume = volume_of(surface);
  if (!is_closed(surface) || !(volume > 0)) return false;
  mesh.tets = run_tetgen(surface, mesh.positions);
  if (volume_of(mesh) > (1 + 1e-9) * volume) empty_cavities(surface, mesh);
  // TetGen's own order depends on the C library's rand().
  for (Tet& tet : mesh.tets) std::ranges::sort(tet);
  std::ranges::sort(mesh.tets);
  return std::abs(volume_of(mesh) - volume) < 1e-9 * volume && !find_fault(mesh);
}

}  // namespace ldpm
