#include "core/geometry/cells/tessellation.h"

#include <algorithm>

#include "core/base/parallel.h"
#include "core/geometry/cells/matrix_centroid.h"

namespace ldpm {
namespace {

constexpr int kEdgeBetween[4][4] = {{-1, 0, 1, 2}, {0, -1, 3, 4}, {1, 3, -1, 5}, {2, 4, 5, -1}};
constexpr int kFaceOpposite[4][3] = {{1, 2, 3}, {0, 2, 3}, {0, 1, 3}, {0, 1, 2}};

// The middle of the part of the line between two centres that lies in neither sphere.
inline Vec3 middle_of_gap(const Sphere& a, const Sphere& b) {
  const Vec3 line = b.centre - a.centre;
  const double share = 0.5 + 0.5 * (a.radius - b.radius) / norm(line);
  return a.centre + share * line;
}

// Adds the pyramid between a node and a facet.
void add_pyramid(Cell& cell, const Vec3& node, const Facet& facet) {
  const Vec3 a = facet.corners[0] - node;
  const Vec3 b = facet.corners[1] - node;
  const Vec3 c = facet.corners[2] - node;
  const Vec3 sum = a + b + c;
  const double volume = std::abs(dot(cross(a, b), c)) / 6;
  Vec3 second;  // ∫x², ∫y² and ∫z² over a tet with one corner at the origin
  for (int i = 0; i < 3; ++i) second[i] = volume / 20 * (a[i] * a[i] + b[i] * b[i] + c[i] * c[i] + sum[i] * sum[i]);
  cell.volume += volume;
  cell.inertia += {second.y + second.z, second.x + second.z, second.x + second.y};
}

}  // namespace

std::array<Facet, 12> facets_of(const Mesostructure& mesh, const Tet& tet) {
  const bool has_struts = mesh.tessellation == Tessellation::kStruts;
  const double surface_diameter = has_struts ? 0 : mesh.surface_node_diameter;
  std::array<Sphere, 4> spheres;
  for (int corner = 0; corner < 4; ++corner) {
    const double diameter = mesh.diameters[tet[corner]];
    spheres[corner] = {mesh.positions[tet[corner]], (diameter > 0 ? diameter : surface_diameter) / 2};
  }

  std::array<Vec3, 6> edge_points;
  for (int edge = 0; edge < 6; ++edge) {
    edge_points[edge] = middle_of_gap(spheres[kTetEdges[edge][0]], spheres[kTetEdges[edge][1]]);
  }

  std::array<Vec3, 4> face_points;  // by the opposite corner
  Vec3 tet_point = has_struts ? matrix_centroid(spheres) : Vec3{};
  for (int face = 0; face < 4; ++face) {
    const auto [a, b, c] = kFaceOpposite[face];
    if (has_struts) {
      face_points[face] = matrix_centroid(std::array{spheres[a], spheres[b], spheres[c]});
      continue;
    }
    face_points[face] = (middle_of_gap(spheres[a], {edge_points[kEdgeBetween[b][c]]}) +
                         middle_of_gap(spheres[b], {edge_points[kEdgeBetween[a][c]]}) +
                         middle_of_gap(spheres[c], {edge_points[kEdgeBetween[a][b]]})) /
                        3;
    tet_point += 0.25 * middle_of_gap(spheres[face], {face_points[face]});
  }

  std::array<Facet, 12> facets;
  for (int edge = 0; edge < 6; ++edge) {
    const auto [from, to] = kTetEdges[edge];
    const Vec3 direction = normalized(spheres[to].centre - spheres[from].centre);
    const Vec3& edge_point = edge_points[edge];
    for (int side = 0; side < 2; ++side) {
      // The two faces on an edge are opposite the ends of the opposite edge.
      const Vec3& face_point = face_points[kTetEdges[5 - edge][side]];
      facets[2 * edge + side] = {
          .from = tet[from],
          .to = tet[to],
          .corners = {tet_point, face_point, edge_point},
          .centroid = (tet_point + face_point + edge_point) / 3,
          .projected_area = std::abs(dot(cross(tet_point - edge_point, face_point - edge_point), direction)) / 2};
    }
  }
  return facets;
}

FacetId first_facet_id(const Mesostructure& mesh, std::size_t tet, NodeIndex from, NodeIndex to) {
  const auto edge = std::ranges::find_if(kTetEdges, [&](const std::array<int, 2>& ends) {
    return std::minmax(mesh.tets[tet][ends[0]], mesh.tets[tet][ends[1]]) == std::minmax(from, to);
  });
  return 12 * tet + 2 * (edge - kTetEdges.begin());
}

double strut_stiffness(const Mesostructure& mesh, NodeIndex from, NodeIndex to, double ratio) {
  const double in_aggregate =
      (mesh.diameters[from] + mesh.diameters[to]) / (2 * norm(mesh.positions[to] - mesh.positions[from]));
  return 1 / std::lerp(1, 1 / ratio, std::fmin(1, in_aggregate));
}

std::vector<Cell> cells_of(const Mesostructure& mesh) {
  std::vector<Cell> cells(mesh.positions.size());
  constexpr std::size_t kBlock = 1024;  // tets
  const auto corners_in = [&](std::size_t block) {
    std::vector<std::array<Cell, 4>> corners;
    for (std::size_t i = block * kBlock; i < std::min(mesh.tets.size(), (block + 1) * kBlock); ++i) {
      const std::array<Facet, 12> facets = facets_of(mesh, mesh.tets[i]);
      std::array<Cell, 4>& own = corners.emplace_back();
      for (std::size_t k = 0; k < facets.size(); ++k) {
        for (const int corner : kTetEdges[k / 2])
          add_pyramid(own[corner], mesh.positions[mesh.tets[i][corner]], facets[k]);
      }
    }
    return corners;
  };
  auto tet = mesh.tets.begin();
  parallel_in_order((mesh.tets.size() + kBlock - 1) / kBlock, usual_batch(), corners_in, [&](const auto& corners) {
    for (const std::array<Cell, 4>& own : corners) {
      for (int corner = 0; corner < 4; ++corner) {
        cells[(*tet)[corner]].volume += own[corner].volume;
        cells[(*tet)[corner]].inertia += own[corner].inertia;
      }
      ++tet;
    }
  });
  return cells;
}

}  // namespace ldpm
