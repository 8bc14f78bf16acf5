#include "core/geometry/mesh_faults.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <vector>

#include "core/geometry/cells/tessellation.h"
#include "core/geometry/tet_faces.h"

namespace ldpm {
namespace {

constexpr double kLeastRelativeVolume = 1e-12;  // of the cube of the longest edge

MeshFault tet_fault(std::size_t tet, std::string cause) { return {MeshFault::Place::kTet, tet, std::move(cause)}; }

std::optional<MeshFault> find_flat_tet(const Mesostructure& mesh) {
  for (std::size_t index = 0; index < mesh.tets.size(); ++index) {
    const Tet& tet = mesh.tets[index];
    double longest = 0;
    for (const auto [a, b] : kTetEdges)
      longest = std::max(longest, norm(mesh.positions[tet[a]] - mesh.positions[tet[b]]));
    if (std::abs(signed_volume(mesh.positions, tet)) <= kLeastRelativeVolume * longest * longest * longest) {
      return tet_fault(index, fmt::format("the tet is flat: nodes {} lie in one plane", fmt::join(tet, ", ")));
    }
  }
  return std::nullopt;
}

std::optional<MeshFault> find_swallowed_node(const Mesostructure& mesh) {
  for (const Tet& tet : mesh.tets) {
    for (const NodeIndex node : tet) {
      for (const NodeIndex other : tet) {
        if (other == node || norm(mesh.positions[other] - mesh.positions[node]) >= mesh.diameters[node] / 2) continue;
        return MeshFault{MeshFault::Place::kNode, node,
                         fmt::format("the aggregate is so large that node {} lies inside it", other)};
      }
    }
  }
  return std::nullopt;
}

std::optional<MeshFault> find_unused_node(const Mesostructure& mesh) {
  std::vector<bool> used(mesh.positions.size());
  for (const Tet& tet : mesh.tets) {
    for (const NodeIndex node : tet) used[node] = true;
  }
  const std::size_t node = std::find(used.begin(), used.end(), false) - used.begin();
  if (node == used.size()) return std::nullopt;
  return MeshFault{MeshFault::Place::kNode, node,
                   fmt::format("node {} belongs to no tet, as when the list of tets is cut short", node)};
}

std::optional<MeshFault> find_overlap(const Mesostructure& mesh, std::span<const TetFace> sides) {
  if (sides.size() == 1) return std::nullopt;
  const TetFace& last = sides[sides.size() > 2 ? 2 : 1];
  if (last.apex == sides[0].apex || (sides.size() > 2 && last.apex == sides[1].apex)) {
    return tet_fault(last.tet, "the tet is a duplicate of an earlier one");
  }
  if (sides.size() > 2) {
    return tet_fault(last.tet, fmt::format("the face {} is shared by three tets", fmt::join(last.nodes, " ")));
  }
  if (apex_in_front(mesh, sides[0]) == apex_in_front(mesh, last)) {
    return tet_fault(last.tet,
                     fmt::format("the tet overlaps its neighbour on the face {}", fmt::join(last.nodes, " ")));
  }
  return std::nullopt;
}

// A missing tet lays bare an aggregate, or makes the surface touch itself along an edge.
std::optional<MeshFault> find_hole(const Mesostructure& mesh, std::span<const TetFace> boundary) {
  const bool has_surface_nodes = aggregate_count(mesh) < mesh.positions.size();
  std::map<std::array<NodeIndex, 2>, int> faces_on_edge;
  for (const TetFace& face : boundary) {
    const auto [a, b, c] = face.nodes;
    const bool bare = has_surface_nodes && std::max({mesh.diameters[a], mesh.diameters[b], mesh.diameters[c]}) > 0;
    if (bare || std::max({++faces_on_edge[{a, b}], ++faces_on_edge[{a, c}], ++faces_on_edge[{b, c}]}) > 2) {
      return tet_fault(face.tet,
                       fmt::format("the mesh has a hole at this tet's face {} {} {}, as when the list of tets "
                                   "is cut short",
                                   a, b, c));
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<MeshFault> find_fault(const Mesostructure& mesh) {
  std::optional<MeshFault> fault = find_flat_tet(mesh);
  std::vector<TetFace> boundary;
  for_each_face(mesh, [&](std::span<const TetFace> sides) {
    if (sides.size() == 1) boundary.push_back(sides[0]);
    if (!fault) fault = find_overlap(mesh, sides);
  });
  if (!fault) fault = find_hole(mesh, boundary);
  if (!fault) fault = find_unused_node(mesh);
  if (!fault) fault = find_swallowed_node(mesh);
  return fault;
}

}  // namespace ldpm
