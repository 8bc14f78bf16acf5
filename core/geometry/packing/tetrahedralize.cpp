#include "core/geometry/packing/tetrahedralize.h"

#include <tetgen.h>

#include <algorithm>
#include <cstring>
#include <new>

#include "core/base/child_process.h"
#include "core/geometry/mesh_faults.h"
#include "core/geometry/packing/numbering.h"
#include "core/geometry/surface/solid.h"
#include "core/geometry/tet_faces.h"

namespace ldpm {
namespace {

constexpr int kTetGenOutOfMemory = 1;
constexpr std::size_t kLeastSeconds = 5;
constexpr std::size_t kLeastNodesPerSecond = 500;  // It does about 50,000.
constexpr double kFlatVolume = 1e-10;              // over the cube of the size of a tet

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

// What TetGen made, as bytes: the number of points that it added, those points, and the tets. Empty if it gives up, or
// moves or drops a point.
std::string run_tetgen(const Surface& surface, std::span<const Vec3> points, ExtraNodes extra) {
  tetgenio input;
  tetgenio output;
  describe(surface, points, input);
  try {
    // Fill a surface and print nothing. F lists no faces, and Y leaves the surface's triangles whole.
    std::string switches = extra == ExtraNodes::kOnSurface ? "pFQ" : "pYFQ";
    ::tetrahedralize(switches.data(), &input, &output);
  } catch (int code) {
    if (code == kTetGenOutOfMemory) throw std::bad_alloc();
    return {};
  }
  const int added = output.numberofpoints - input.numberofpoints;
  if (added < 0 || (added > 0 && extra == ExtraNodes::kNone) ||
      !std::equal(input.pointlist, input.pointlist + 3 * points.size(), output.pointlist)) {
    return {};
  }
  static_assert(sizeof(Tet) == 4 * sizeof(int) && sizeof(Vec3) == 3 * sizeof(double));
  std::string bytes(reinterpret_cast<const char*>(&added), sizeof added);
  bytes.append(reinterpret_cast<const char*>(output.pointlist + 3 * points.size()), added * sizeof(Vec3));
  bytes.append(reinterpret_cast<const char*>(output.tetrahedronlist), output.numberoftetrahedra * sizeof(Tet));
  return bytes;
}

template <class Value>
Value take(std::string_view& bytes) {
  Value value;
  std::memcpy(&value, bytes.data(), sizeof value);
  bytes.remove_prefix(sizeof value);
  return value;
}

void read_filling(std::string_view bytes, Mesostructure& mesh) {
  for (int added = take<int>(bytes); added > 0; --added) {
    mesh.positions.push_back(take<Vec3>(bytes));
    mesh.diameters.push_back(0);
  }
  mesh.tets.resize(bytes.size() / sizeof(Tet));
  for (Tet& tet : mesh.tets) tet = take<Tet>(bytes);
}

// Four nodes of a slanting face lie in one plane but for rounding, and TetGen may make a tet of them. False if one lay
// inside, and has left a slit.
bool peel_flat_tets(const Surface& surface, Mesostructure& mesh) {
  const auto is_flat = [&](const Tet& tet) {
    const auto length = [&](int corner) { return norm(mesh.positions[tet[corner]] - mesh.positions[tet[0]]); };
    const double size = std::max({length(1), length(2), length(3)});
    return std::abs(signed_volume(mesh.positions, tet)) <= kFlatVolume * size * size * size;
  };
  if (std::erase_if(mesh.tets, is_flat) == 0) return true;
  return std::abs(area_of({mesh.positions, boundary_of(mesh)}) / area_of(surface) - 1) < 1e-9;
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

Filling tetrahedralize(const Surface& surface, Mesostructure& mesh, ExtraNodes extra) {
  const double volume = volume_of(surface);
  if (!is_closed(surface) || !(volume > 0)) return Filling::kFailed;
  // TetGen 1.5 aborts on its own assertions, frees its mesh twice when it throws, and may loop for ever.
  const std::size_t most_seconds = kLeastSeconds + mesh.positions.size() / kLeastNodesPerSecond;
  const std::optional<std::string> bytes =
      run_in_child([&] { return run_tetgen(surface, mesh.positions, extra); }, most_seconds);
  if (!bytes) return Filling::kCrashed;
  if (bytes->empty()) return Filling::kFailed;
  read_filling(*bytes, mesh);
  if (volume_of(mesh) > (1 + 1e-9) * volume) empty_cavities(surface, mesh);
  if (extra != ExtraNodes::kNone && !peel_flat_tets(surface, mesh)) return Filling::kFailed;
  // TetGen's own order depends on the C library's rand().
  sort_tets(mesh);
  const bool sound = std::abs(volume_of(mesh) - volume) < 1e-9 * volume && !find_fault(mesh);
  return sound ? Filling::kFilled : Filling::kFailed;
}

}  // namespace ldpm
