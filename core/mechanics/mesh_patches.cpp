#include "core/mechanics/mesh_patches.h"

#include <algorithm>
#include <numeric>

#include "core/geometry/cells/tessellation.h"
#include "core/mechanics/motion.h"

namespace ldpm {
namespace {

constexpr std::size_t kPatchCells = 64;

// VTK wants the first three corners anticlockwise as seen from the fourth.
void add_tet(Patch& patch, Tet corners, const std::array<Vec3, 4>& at) {
  if (dot(cross(at[1] - at[0], at[2] - at[0]), at[3] - at[0]) < 0) std::swap(corners[2], corners[3]);
  patch.corners.insert(patch.corners.end(), corners.begin(), corners.end());
}

class TetsAround {
 public:
  explicit TetsAround(const Mesostructure& mesh) : starts_(mesh.positions.size() + 1), tets_(4 * mesh.tets.size()) {
    for (const Tet& tet : mesh.tets) {
      for (const NodeIndex node : tet) ++starts_[node];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (std::uint32_t tet = 0; tet < mesh.tets.size(); ++tet) {
      for (const NodeIndex node : mesh.tets[tet]) tets_[--starts_[node]] = tet;
    }
  }

  std::span<const std::uint32_t> operator[](NodeIndex node) const {
    return std::span(tets_).subspan(starts_[node], starts_[node + 1] - starts_[node]);
  }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> tets_;
};

// Adds the cell's tets to `patch`, and returns their points.
std::vector<Vec3> add_cell(const Mesostructure& mesh, NodeIndex node, std::span<const std::uint32_t> tets,
                           Patch& patch) {
  const std::uint32_t first = patch.point_count();
  std::vector<Vec3> points = {mesh.positions[node]};
  // A face point is known by the face's other two nodes, and an edge point by the edge's other node, twice.
  std::vector<std::pair<std::pair<NodeIndex, NodeIndex>, std::uint32_t>> known;
  const auto add_point = [&](const Vec3& point) {
    points.push_back(point);
    return static_cast<std::uint32_t>(first + points.size() - 1);
  };
  const auto shared_point = [&](NodeIndex a, NodeIndex b, const Vec3& point) {
    const std::pair<NodeIndex, NodeIndex> key = std::minmax(a, b);
    const auto found = std::ranges::find_if(known, [&](const auto& entry) { return entry.first == key; });
    return found != known.end() ? found->second : known.emplace_back(key, add_point(point)).second;
  };
  for (const std::uint32_t index : tets) {
    const Tet& tet = mesh.tets[index];
    const std::array<Facet, 12> facets = facets_of(mesh, tet);
    const std::uint32_t tet_point = add_point(facets[0].corners[0]);
    for (std::size_t k = 0; k < facets.size(); ++k) {
      if (facets[k].from != node && facets[k].to != node) continue;
      const NodeIndex other = facets[k].from == node ? facets[k].to : facets[k].from;
      const NodeIndex third = tet[kTetEdges[5 - k / 2][1 - k % 2]];
      const auto& [inner, face, edge] = facets[k].corners;
      add_tet(patch, {first, tet_point, shared_point(other, third, face), shared_point(other, other, edge)},
              {mesh.positions[node], inner, face, edge});
    }
  }
  for (const Vec3& point : points) append(patch.points, point);
  return points;
}

}  // namespace

Patch tets_of(const Mesostructure& mesh) {
  Patch patch{.element = CellType::kTet};
  const std::vector<Vec3>& at = mesh.positions;
  for (const Vec3& position : at) append(patch.points, position);
  patch.corners.reserve(4 * mesh.tets.size());
  for (const Tet& tet : mesh.tets) add_tet(patch, tet, {at[tet[0]], at[tet[1]], at[tet[2]], at[tet[3]]});
  return patch;
}

void stream_cells(const Mesostructure& mesh, std::span<const double> displacements, const PatchSink& sink) {
  const TetsAround tets_around(mesh);
  const std::size_t count = mesh.positions.size();
  const auto make = [&](std::size_t index) {
    Patch patch{.element = CellType::kTet};
    std::vector<std::uint32_t> nodes;
    std::vector<float> moves;
    for (NodeIndex node = index * kPatchCells; node < std::min(count, (index + 1) * kPatchCells); ++node) {
      const std::vector<Vec3> points = add_cell(mesh, node, tets_around[node], patch);
      nodes.resize(patch.corners.size() / 4, node);
      if (displacements.empty()) continue;
      const Motion motion(displacements, node);
      for (const Vec3& point : points) append(moves, motion.at(point - mesh.positions[node]));
    }
    patch.element_fields.push_back({"node", 1, std::move(nodes)});
    if (!displacements.empty()) patch.point_fields.push_back({"displacement", 3, std::move(moves)});
    return patch;
  };
  stream_patches((count + kPatchCells - 1) / kPatchCells, make, sink);
}

}  // namespace ldpm
